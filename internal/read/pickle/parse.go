package pickle

import (
	"errors"
	"fmt"
	"strings"
)

// Limits on a pickle. The largest real ones are about a thirtieth of MaxSize.
const (
	MaxSize    = 128 << 20 // bytes
	maxObjects = 8 << 20   // objects; also memo entries and values on the stack
	maxItems   = 16 << 20  // places in all containers together
	maxDepth   = 1 << 20   // containers open at one time
	maxIntSize = 256       // bytes in one integer
)

// ErrTruncated is the error for a pickle that ends before its last opcode.
var ErrTruncated = errors.New("the pickle is cut short")

// The objects that every document starts with.
const (
	refNone ref = iota
	refFalse
	refTrue
	refEmptyTuple
)

// machine is Python's unpickling machine, less everything that runs code.
// A failed step sets err and returns a harmless value, so only the main loop checks.
type machine struct {
	document
	pos   int
	stack []ref
	marks []uint32 // heights of the stack at the open marks
	memo  []ref
	err   error
}

// Parse reads one pickle. The strings of the result share input's memory.
func Parse(input string) (Value, error) {
	switch {
	case len(input) > MaxSize:
		return Value{}, fmt.Errorf("the pickle is larger than the limit of %d MiB", MaxSize>>20)
	case input == "" || input == "\x80":
		return Value{}, ErrTruncated
	case input[0] != opProto:
		return Value{}, errors.New("not a Python pickle of protocol 2 or later")
	}
	// The capacities suit real devicetrees, which then need no copying. Pages
	// that are never reached cost nothing.
	m := &machine{
		document: document{
			input:   input,
			objects: make([]object, 0, len(input)/16+8),
			items:   make([]ref, 0, len(input)/8),
		},
		memo: make([]ref, 0, len(input)/16),
	}
	m.objects = append(m.objects, object{}, object{kind: Bool}, object{kind: Bool, lo: 1}, object{kind: Tuple})
	root := m.run()
	if errors.Is(m.err, ErrTruncated) {
		return Value{}, m.err
	} else if m.err != nil {
		return Value{}, fmt.Errorf("byte %d of the pickle: %w", m.pos, m.err)
	}
	doc := m.document
	return Value{&doc, root}, nil
}

func (m *machine) run() ref {
	mayPassLimit := len(m.input) > maxObjects/4 // no byte makes as many as four objects
	for m.err == nil {
		if m.pos >= len(m.input) {
			m.err = ErrTruncated
			break
		}
		op := m.input[m.pos]
		m.pos++
		// These few opcodes make up nine tenths of a devicetree.
		switch op {
		case opMemoize:
			m.memo = append(m.memo, m.top())
		case opLongBinGet:
			m.recall(m.uint32())
		case opBinGet:
			m.recall(m.uint8())
		case opShortBinUnicode:
			m.pushText(String, uint64(m.uint8()))
		case opStop:
			return m.pop()
		default:
			m.step(op)
		}
		if mayPassLimit && max(len(m.objects), len(m.stack), len(m.memo)) > maxObjects {
			m.fail("more than the limit of %d objects", maxObjects)
		}
	}
	return refNone
}

func (m *machine) step(op byte) {
	switch op {
	case opProto:
		if version := m.uint8(); version < 2 || version > 5 {
			m.fail("protocol %d is not supported, only 2 to 5", version)
		}
	case opFrame:
		m.take(8)
	case opMark:
		if len(m.marks) == maxDepth {
			m.fail("nested deeper than the limit of %d", maxDepth)
		}
		m.marks = append(m.marks, uint32(len(m.stack)))
	case opPop:
		m.pop()
	case opPopMark:
		m.popMarked()
	case opDup:
		m.push(m.top())
	case opBinPut:
		m.remember(m.uint8())
	case opLongBinPut:
		m.remember(m.uint32())

	case opNone:
		m.push(refNone)
	case opNewFalse:
		m.push(refFalse)
	case opNewTrue:
		m.push(refTrue)
	case opBinInt1:
		m.pushInt(int64(m.uint8()))
	case opBinInt2:
		m.pushInt(int64(m.number(2)))
	case opBinInt:
		m.pushInt(int64(int32(m.uint32())))
	case opLong1:
		m.pushLong(m.uint8())
	case opLong4:
		m.pushLong(m.uint32())
	case opBinFloat:
		m.take(8)
		m.pushNew(object{kind: Float})
	case opBinUnicode:
		m.pushText(String, m.number(4))
	case opBinUnicode8:
		m.pushText(String, m.number(8))
	case opShortBinBytes, opShortBinString:
		m.pushText(Bytes, m.number(1))
	case opBinBytes, opBinString:
		m.pushText(Bytes, m.number(4))
	case opBinBytes8, opByteArray8:
		m.pushText(Bytes, m.number(8))

	case opEmptyTuple:
		m.push(refEmptyTuple)
	case opEmptyList:
		m.pushNew(object{kind: List})
	case opEmptyDict:
		m.pushNew(object{kind: Dict})
	case opEmptySet:
		m.pushNew(object{kind: Set})
	case opTuple1, opTuple2, opTuple3:
		m.pushContainer(Tuple, m.popN(int(op-opTuple1)+1))
	case opTuple:
		m.pushContainer(Tuple, m.popMarked())
	case opFrozenSet:
		m.pushContainer(Set, m.popMarked())
	case opAppend:
		m.extendTop(List, m.popN(1))
	case opAppends:
		m.extendTop(List, m.popMarked())
	case opAddItems:
		m.extendTop(Set, m.popMarked())
	case opSetItem:
		m.extendTop(Dict, m.popN(2))
	case opSetItems:
		m.extendTop(Dict, m.popMarked())

	case opGlobal:
		m.pushLine()
		m.pushLine()
		m.pushContainer(Global, m.popN(2))
	case opStackGlobal:
		m.pushContainer(Global, m.popN(2))
	case opNewObj:
		args := m.pop()
		m.instantiate(m.pop(), args)
	case opNewObjEx:
		m.popN(2)
		m.pushNew(object{kind: Instance, lo: m.pop()})
	case opReduce:
		args := m.pop()
		m.reduce(m.pop(), args)
	case opBuild:
		m.build(m.pop())
	default:
		m.fail("opcode %#02x is not one that holds data", op)
	}
}

func (m *machine) fail(format string, args ...any) {
	if m.err == nil {
		m.err = fmt.Errorf(format, args...)
	}
}

// take consumes n bytes of input.
func (m *machine) take(n uint64) string {
	if n > uint64(len(m.input)-m.pos) {
		m.err = ErrTruncated
		return ""
	}
	m.pos += int(n)
	return m.input[m.pos-int(n) : m.pos]
}

// number consumes a little-endian number of size bytes.
func (m *machine) number(size uint64) (n uint64) {
	digits := m.take(size)
	for i := len(digits) - 1; i >= 0; i-- {
		n = n<<8 | uint64(digits[i])
	}
	return n
}

func (m *machine) uint8() uint32 {
	if b := m.take(1); len(b) == 1 {
		return uint32(b[0])
	}
	return 0
}

func (m *machine) uint32() uint32 {
	if b := m.take(4); len(b) == 4 {
		return uint32(b[0]) | uint32(b[1])<<8 | uint32(b[2])<<16 | uint32(b[3])<<24
	}
	return 0
}

var errEmptyStack = errors.New("an opcode lacks its operands")

// underflow is fail in a form small enough to let top and popN be inlined.
func (m *machine) underflow() {
	if m.err == nil {
		m.err = errEmptyStack
	}
}

func (m *machine) push(r ref) { m.stack = append(m.stack, r) }

func (m *machine) top() ref {
	if len(m.stack) == 0 {
		m.underflow()
		return refNone
	}
	return m.stack[len(m.stack)-1]
}

func (m *machine) pop() ref {
	r := m.top()
	m.popN(1)
	return r
}

// popN removes n values. The result is good until the next push.
func (m *machine) popN(n int) []ref {
	rest := len(m.stack) - n
	if n < 0 || rest < 0 {
		m.underflow()
		return nil
	}
	popped := m.stack[rest:]
	m.stack = m.stack[:rest]
	return popped
}

func (m *machine) popMarked() []ref {
	if len(m.marks) == 0 {
		m.underflow()
		return nil
	}
	height := m.marks[len(m.marks)-1]
	m.marks = m.marks[:len(m.marks)-1]
	return m.popN(len(m.stack) - int(height))
}

func (m *machine) recall(index uint32) {
	if uint64(index) >= uint64(len(m.memo)) {
		m.fail("refers to object %d, which was never stored", index)
		return
	}
	m.push(m.memo[index])
}

func (m *machine) remember(index uint32) {
	// Each earlier entry took some input, so a larger index is damage.
	if uint64(index) > uint64(min(m.pos, maxObjects)) {
		m.fail("stores object %d out of turn", index)
		return
	}
	for int(index) >= len(m.memo) {
		m.memo = append(m.memo, refNone)
	}
	m.memo[index] = m.top()
}

func (m *machine) pushNew(o object) {
	m.push(ref(len(m.objects)))
	m.objects = append(m.objects, o)
}

func (m *machine) pushInt(n int64) {
	m.pushNew(object{kind: Int, lo: uint32(n), hi: uint32(n >> 32)})
}

func (m *machine) pushLong(size uint32) {
	switch {
	case size > maxIntSize:
		m.fail("an integer is longer than the limit of %d bytes", maxIntSize)
	case size > 8:
		m.pushText(BigInt, uint64(size))
	default:
		unused := 64 - 8*size
		m.pushInt(int64(m.number(uint64(size))<<unused) >> unused)
	}
}

func (m *machine) pushText(kind Kind, size uint64) {
	start := m.pos
	m.pushNew(object{kind: kind, lo: uint32(start), hi: uint32(len(m.take(size)))})
}

func (m *machine) pushLine() {
	size := strings.IndexByte(m.input[m.pos:], '\n')
	if size < 0 {
		size = len(m.input) - m.pos
	}
	m.pushText(String, uint64(size))
	m.take(1)
}
