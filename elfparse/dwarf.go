package elfparse

import (
	"encoding/binary"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"

	"zpost/internal/elf/die"
)

var (
	// ErrNoDWARF means that the image has no debug information at all.
	ErrNoDWARF = errors.New("the image has no debug information")
	// ErrNotDescribed means that the debug information is readable but does not
	// mention what was asked for, as with assembly code or a prebuilt library.
	ErrNotDescribed = errors.New("not in the debug information")
)

// debugInfo holds what has been read of an image's DWARF. Each part is made on
// first use.
type debugInfo struct {
	dataOnce sync.Once
	data     *die.Data
	dataErr  error

	indexOnce sync.Once
	index     debugIndex

	structsOnce sync.Once
	structs     map[string]int

	typesMutex sync.Mutex
	types      *typeDecoder
}

func (img *Image) debugData() (*die.Data, error) {
	d := &img.debug
	d.dataOnce.Do(func() { d.data, d.dataErr = img.readDebugData() })
	return d.data, d.dataErr
}

func (img *Image) readDebugData() (*die.Data, error) {
	s := die.Sections{BigEndian: img.ByteOrder() == binary.BigEndian}
	var str, lineStr []byte
	for _, section := range []struct {
		name    string
		content *[]byte
	}{
		{".debug_info", &s.Info}, {".debug_abbrev", &s.Abbrev}, {".debug_line", &s.Line},
		{".debug_str", &str}, {".debug_line_str", &lineStr}, {".debug_str_offsets", &s.StrOffsets},
		{".debug_addr", &s.Addr}, {".debug_ranges", &s.Ranges}, {".debug_rnglists", &s.Rnglists},
	} {
		var err error
		if *section.content, err = img.debugSection(section.name); err != nil {
			return nil, err
		}
	}
	if len(s.Info) == 0 {
		return nil, img.errorf("%w", ErrNoDWARF)
	}
	s.Str, s.LineStr = string(str), string(lineStr)
	data, err := die.New(s)
	return data, img.unreadableDWARF(err)
}

func (img *Image) unreadableDWARF(err error) error {
	if err == nil {
		return nil
	}
	return img.errorf("cannot read the debug information: %w", err)
}

// mapUnits spreads the units over the cores. Each worker gets its own function
// from newWorker, and so its own scratch state. Results are in unit order, and
// the error is that of the first unit that failed, whatever the timing.
func mapUnits[T any](units []*die.Unit, newWorker func() func(*die.Unit) (T, error)) ([]T, error) {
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
