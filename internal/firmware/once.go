package firmware

import (
	"reflect"
	"sync"
)

// Once runs an analysis of the build on the first call, and gives every later
// caller the same result, which none may change. The result's type names the
// analysis, so each has a type of its own.
func Once[T any](b *Build, analyse func(*Build) (T, error)) (T, error) {
	result, _ := b.results.LoadOrStore(reflect.TypeFor[T](), new(lazy[T]))
	return result.(*lazy[T]).get(func() (T, error) { return analyse(b) })
}

type lazy[T any] struct {
	once  sync.Once
	value T
	err   error
}

func (l *lazy[T]) get(load func() (T, error)) (T, error) {
	l.once.Do(func() { l.value, l.err = load() })
	return l.value, l.err
}
