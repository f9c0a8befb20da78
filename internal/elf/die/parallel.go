package die

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// MapUnits spreads the units over the cores. Each worker gets its own function
// from newWorker, and so its own scratch state. Results are in unit order, and
// the error is that of the first unit that failed, whatever the timing.
func MapUnits[T any](units []*Unit, newWorker func() func(*Unit) (T, error)) ([]T, error) {
	results := make([]T, len(units))
	errs := make([]error, len(units))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(units)) {
		workers.Go(func() {
			work := newWorker()
			for i := next.Add(1) - 1; i < int64(len(units)); i = next.Add(1) - 1 {
				results[i], errs[i] = work(units[i])
			}
		})
	}
	workers.Wait()
	for _, err := range errs {
		if err != nil {
			return results, err
		}
	}
	return results, nil
}
