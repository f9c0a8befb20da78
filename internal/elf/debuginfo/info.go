// Package debuginfo tells what DWARF says of an image's variables, functions,
// types and source lines.
//
// Everything is decoded on first use, and once. What is damaged is unknown. The
// slices and pointers that it returns are shared: do not change them.
package debuginfo

import (
	"sync"
	"sync/atomic"

	"zpost/internal/elf/die"
)

// Image is what has to be known of an image beside its DWARF.
type Image struct {
	// Thumb means that the lowest bit of a code address is no part of it.
	Thumb bool
	// SymbolSize is the size of the object or function of that name which
	// starts at addr, or 0 if there is none.
	SymbolSize func(name string, addr uint64) uint64
	// FunctionSymbol is the function of the symbol table that contains addr.
	FunctionSymbol func(addr uint64) (name string, code die.Range, ok bool)
}

// Info is the debug information of one image. It is safe for concurrent use,
// and a nil Info knows nothing.
type Info struct {
	data  *die.Data
	image Image
	work  atomic.Int64 // how much may still be done

	index     func() *Index
	structs   func() map[string]structDefinition
	variables func() variableList
	unitCode  func() []Indexed

	// These go by the offset of an entry.
	types      cache[int, *Type]
	functions  cache[int, *Function]
	signatures cache[int, *Type]
	originals  cache[int, []local]

	variants cache[variant, *Type]
	lines    cache[*die.Unit, func() []die.Sequence]
	folded   cache[die.Range, *Function]
	codeless cache[*die.Unit, map[string]int]
	files    cache[fileNumber, string]
}

// New reads nothing yet.
func New(data *die.Data, image Image) *Info {
	i := &Info{data: data, image: image}
	i.index = sync.OnceValue(i.readIndex)
	i.structs = sync.OnceValue(i.readStructs)
	i.variables = sync.OnceValue(i.readVariables)
	i.unitCode = sync.OnceValue(i.readUnitCode)
	i.work.Store(leastWork + workPerByte*int64(len(data.Info)+len(data.Line)))
	return i
}

// Damaged entries can all lead to the same long list, so work is counted, in
// bytes and list items read. Asking everything of a real image takes under 3 a byte.
const (
	workPerByte = 16
	leastWork   = 1 << 20
)

func (i *Info) spend(work int) { i.work.Add(-int64(work)) }

func (i *Info) exhausted() bool { return i.work.Load() < 0 }

// read decodes an entry, and reports whether it could.
func (i *Info) read(offset int, e *die.Entry) bool {
	return offset != 0 && !i.exhausted() && i.data.Read(offset, e) == nil
}

// finished accounts for a walk, and reports whether it met no damage.
func (i *Info) finished(w *die.Walker) bool {
	i.spend(w.Walked())
	return w.Err() == nil
}

// codeAddress drops the Thumb bit.
func (image Image) codeAddress(addr uint64) uint64 {
	if image.Thumb {
		return addr &^ 1
	}
	return addr
}

// codeRange is for functions in assembly, whose entries have the Thumb bit.
func (image Image) codeRange(r die.Range) die.Range {
	return die.Range{Low: image.codeAddress(r.Low), High: image.codeAddress(r.High)}
}

// cache is a map that is filled on demand and safe for concurrent use.
type cache[K comparable, V any] struct {
	mutex  sync.Mutex
	values map[K]V
}

// get computes without the lock, so compute may use the cache. If two callers
// compute at once, both get the value that was ready first.
func (c *cache[K, V]) get(key K, compute func() V) V {
	c.mutex.Lock()
	value, known := c.values[key]
	c.mutex.Unlock()
	if known {
		return value
	}
	value = compute()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if first, known := c.values[key]; known {
		return first
	}
	if c.values == nil {
		c.values = map[K]V{}
	}
	c.values[key] = value
	return value
}
