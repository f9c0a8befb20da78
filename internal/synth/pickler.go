package synth

import (
	"encoding/binary"
	"math"
	"slices"
)

// The opcodes that CPython uses for edtlib's objects under protocol 4.
const (
	opMark        = '('
	opEmptyTuple  = ')'
	opStop        = '.'
	opBytes       = 'B'
	opShortBytes  = 'C'
	opInt         = 'J'
	opInt1        = 'K'
	opInt2        = 'M'
	opNone        = 'N'
	opReduce      = 'R'
	opUnicode     = 'X'
	opEmptyList   = ']'
	opBuild       = 'b'
	opAppends     = 'e'
	opGet         = 'h'
	opLongGet     = 'j'
	opSetItems    = 'u'
	opEmptyDict   = '}'
	opProto       = 0x80
	opNewObj      = 0x81
	opTuple1      = 0x85
	opTuple2      = 0x86
	opTrue        = 0x88
	opFalse       = 0x89
	opLong1       = 0x8a
	opShortString = 0x8c
	opEmptySet    = 0x8f
	opAddItems    = 0x90
	opGlobal      = 0x93
	opMemoize     = 0x94
	opFrame       = 0x95
)

// value writes one Python value when called.
type value func()

// field is an entry of a dict with string keys, or an object's attribute.
type field struct {
	name  string
	value value
}

// class names a Python class.
type class struct{ module, name string }

// identity tells apart the things that a pickle holds once and then refers to.
type identity struct {
	class class
	name  string
	node  *node
}

type pickler struct {
	done, frame []byte
	memo        map[identity]int
	memoSize    int
}

func newPickler() *pickler {
	return &pickler{done: []byte{opProto, 4}, memo: map[identity]int{}}
}

func (p *pickler) finish() []byte {
	p.op(opStop)
	p.endFrame()
	return p.done
}

func (p *pickler) op(code byte, operands ...byte) {
	if len(p.frame) >= 64<<10 {
		p.endFrame()
	}
	p.frame = append(append(p.frame, code), operands...)
}

func (p *pickler) endFrame() {
	p.done = binary.LittleEndian.AppendUint64(append(p.done, opFrame), uint64(len(p.frame)))
	p.done, p.frame = append(p.done, p.frame...), p.frame[:0]
}

// op32 writes the one-byte form of an opcode if n fits, else the four-byte form.
func (p *pickler) op32(short, long byte, n int) {
	if n >= 0 && n <= math.MaxUint8 {
		p.op(short, byte(n))
	} else {
		p.op(long, byte(n), byte(n>>8), byte(n>>16), byte(n>>24))
	}
}

// memoize follows every container and object, wanted again or not, as in CPython.
func (p *pickler) memoize() {
	p.op(opMemoize)
	p.memoSize++
}

// shared writes create's value the first time and a reference afterwards.
func (p *pickler) shared(id identity, create value) {
	if index, ok := p.memo[id]; ok {
		p.op32(opGet, opLongGet, index)
		return
	}
	create()
	p.memo[id] = p.memoSize - 1
}

func (p *pickler) none() { p.op(opNone) }

func (p *pickler) boolean(b bool) value {
	if b {
		return func() { p.op(opTrue) }
	}
	return func() { p.op(opFalse) }
}

func (p *pickler) integer(n int64) value {
	return func() {
		switch {
		case n > math.MaxInt32:
			p.op(opLong1, binary.LittleEndian.AppendUint64([]byte{8}, uint64(n))...)
		case n > math.MaxUint8 && n <= math.MaxUint16:
			p.op(opInt2, byte(n), byte(n>>8))
		default:
			p.op32(opInt1, opInt, int(n))
		}
	}
}

func (p *pickler) sized(short, long byte, content string) {
	p.op32(short, long, len(content))
	p.frame = append(p.frame, content...)
	p.memoize()
}

func (p *pickler) str(s string) value {
	return func() { p.shared(identity{name: s}, func() { p.sized(opShortString, opUnicode, s) }) }
}

func (p *pickler) bytes(b []byte) value {
	return func() { p.sized(opShortBytes, opBytes, string(b)) }
}

func (p *pickler) global(c class) value {
	return func() {
		p.shared(identity{class: class{"", "type"}, name: c.module + "." + c.name}, func() {
			p.str(c.module)()
			p.str(c.name)()
			p.op(opGlobal)
			p.memoize()
		})
	}
}

// call is a class applied to one argument.
func (p *pickler) call(c class, argument value) value {
	return func() {
		p.global(c)()
		argument()
		p.op(opTuple1)
		p.memoize()
		p.op(opReduce)
		p.memoize()
	}
}

func (p *pickler) pair(a, b value) value {
	return func() {
		a()
		b()
		p.op(opTuple2)
		p.memoize()
	}
}

// fill adds items to the container on the stack, in batches.
func (p *pickler) fill(code byte, items []value) {
	for batch := range slices.Chunk(items, 1000) {
		p.op(opMark)
		for _, item := range batch {
			item()
		}
		p.op(code)
	}
}

func (p *pickler) container(empty, add byte, items []value) value {
	return func() {
		p.op(empty)
		p.memoize()
		p.fill(add, items)
	}
}

func (p *pickler) list(items ...value) value { return p.container(opEmptyList, opAppends, items) }
func (p *pickler) set(items ...value) value  { return p.container(opEmptySet, opAddItems, items) }

// dict takes keys and values in turn.
func (p *pickler) dict(items ...value) value { return p.container(opEmptyDict, opSetItems, items) }

func (p *pickler) defaultDict(factory string, items ...value) value {
	return func() {
		p.call(class{"collections", "defaultdict"}, p.global(class{"builtins", factory}))()
		p.fill(opSetItems, items)
	}
}

func (p *pickler) record(fields ...field) value {
	var items []value
	for _, f := range fields {
		items = append(items, p.str(f.name), f.value)
	}
	return p.dict(items...)
}

// blank is an object with no attributes yet.
func (p *pickler) blank(c class) value {
	return func() {
		p.global(c)()
		p.op(opEmptyTuple)
		p.op(opNewObj)
		p.memoize()
	}
}

// reference is the one object with this identity, filled in or not. Filling
// objects apart from referring to them keeps the nesting shallow at any size.
func (p *pickler) reference(id identity) value {
	return func() { p.shared(id, p.blank(id.class)) }
}

// filled sets an object's attributes.
func (p *pickler) filled(object value, fields ...field) value {
	return func() {
		object()
		p.record(fields...)()
		p.op(opBuild)
	}
}

func each[T any](items []T, convert func(T) value) []value {
	values := make([]value, len(items))
	for i, item := range items {
		values[i] = convert(item)
	}
	return values
}
