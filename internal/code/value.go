package code

import (
	"cmp"
	"math/bits"

	"zpost/internal/code/isa"
)

// Value is what a register or a word of the stack holds: a node's value plus a constant.
type Value struct {
	Node NodeID
	Add  int64
}

// NodeID is the index of a node in [Run.Nodes].
type NodeID int32

// The nodes that every run has.
const (
	// Unknown is the zero NodeID. Two values of it need not be equal.
	Unknown NodeID = iota
	// Zero makes a value a constant.
	Zero
	// Stack is the stack pointer as the function is entered.
	Stack
	// Caller is the return address.
	Caller
	// garbage is what a call leaves in a register. Code that is right does not read
	// it, so where paths meet, the other value counts.
	garbage
	fixedNodes
)

// Const is the value that is a number.
func Const(number uint64) Value { return Value{Zero, int64(number)} }

// IsConst reports whether the value is a number.
func (v Value) IsConst() bool { return v.Node == Zero }

// Origin says how a node's value came to be.
type Origin uint8

// The origins.
const (
	Opaque    Origin = iota // nothing is known
	Parameter               // the argument word Index
	Loaded                  // Op read it from the address A
	Computed                // Op made it of A and B
	Returned                // the call At gave it
	Merged                  // it is one of Inputs
)

// Node is a value that is not known as a number.
type Node struct {
	Origin Origin
	Index  int32
	// At is the address of the instruction that made it.
	At     uint64
	Op     *isa.Op
	A, B   Value
	Inputs []Input
}

// Input is one way that a merged value can come.
type Input struct {
	Value
	from, to int32 // blocks, or both 0
}

// Const is the value that is a number of the machine's word.
func (p *Program) Const(number uint64) Value { return p.plus(Const(number), 0) }

// Number returns the constant part of a value as the machine holds it, without a sign.
func (p *Program) Number(v Value) uint64 { return uint64(v.Add) & p.mask }

// plus keeps a value's constant in one form, with the sign of the machine's word.
func (p *Program) plus(v Value, add int64) Value {
	if v.Node == Unknown || v.Node == garbage {
		return Value{}
	}
	return Value{v.Node, extend(v.Add+add, p.machine.Word, true)}
}

func extend(number int64, size int, signed bool) int64 {
	spare := 64 - 8*min(max(size, 1), 8)
	if signed {
		return number << spare >> spare
	}
	return int64(uint64(number) << spare >> spare)
}

// fold does an operation on what is known of its operands, if that settles the result.
func (p *Program) fold(op *isa.Op, a, b Value) (Value, bool) {
	switch {
	case op.Kind == isa.Move, op.Kind == isa.Extend && int(op.Size) >= p.machine.Word:
		return a, true
	case op.Kind == isa.Add && b.IsConst():
		return p.plus(a, b.Add), true
	case op.Kind == isa.Add && a.IsConst():
		return p.plus(b, a.Add), true
	case op.Kind == isa.Sub && b.IsConst():
		return p.plus(a, -b.Add), true
	case op.Kind == isa.Sub && a.Node == b.Node && a.Node != Unknown:
		return p.plus(Const(0), a.Add-b.Add), true
	case (op.Kind == isa.And || op.Kind == isa.Mul) && (a == Const(0) || b == Const(0)):
		return Const(0), true
	case op.Kind == isa.Or && b.IsConst() && b.Add == -1:
		return b, true
	case (op.Kind == isa.Or || op.Kind == isa.ShiftLeft || op.Kind == isa.ShiftRight) && b == Const(0), (op.Kind == isa.Or || op.Kind == isa.And) && a == b:
		return a, true
	case a.IsConst() && (b.IsConst() || op.Kind == isa.Extend || op.Kind == isa.LeadingZeros):
		number, known := p.calculate(op, a.Add, b.Add)
		return p.plus(Const(0), number), known
	}
	return Value{}, false
}

func (p *Program) calculate(op *isa.Op, a, b int64) (int64, bool) {
	inRange := uint64(b) < uint64(8*p.machine.Word) // machines differ on longer shifts
	switch op.Kind {
	case isa.Mul:
		return a * b, true
	case isa.And:
		return a & b, true
	case isa.Or:
		return a | b, true
	case isa.Xor:
		return a ^ b, true
	case isa.ShiftLeft:
		return a << uint64(b), inRange
	case isa.ShiftRight:
		if op.Signed {
			return a >> uint64(b), inRange
		}
		return int64(uint64(a) & p.mask >> uint64(b)), inRange
	case isa.Extend:
		return extend(a, int(op.Size), op.Signed), true
	case isa.LeadingZeros:
		return int64(8*int(op.Size) - bits.Len64(uint64(extend(a, int(op.Size), false)))), true
	}
	return 0, false
}

// comparison is a test's operands, as the flags keep them.
type comparison struct {
	a, b Value
	size uint8
	// signOnly is set if only the zero and sign flags are known.
	signOnly bool
}

// holds reports whether a relation holds of the comparison, if that is known.
func (c comparison) holds(cond isa.Cond) (holds, known bool) {
	if cond&1 != 0 {
		holds, known = c.holds(cond.Not())
		return !holds, known
	}
	size := int(c.size)
	switch {
	case cond == isa.Always:
		return true, true
	case c.a.Node == Stack && c.b == Const(0), c.b.Node == Stack && c.a == Const(0):
		return false, cond == isa.Equal
	case c.a.Node != c.b.Node || c.a.Node == Unknown:
		return false, false
	case cond == isa.Equal:
		return extend(c.a.Add-c.b.Add, size, true) == 0, true
	case !c.a.IsConst() || c.signOnly && cond != isa.Negative:
		return false, false
	}
	unsigned := cmp.Compare(uint64(extend(c.a.Add, size, false)), uint64(extend(c.b.Add, size, false)))
	signed := cmp.Compare(extend(c.a.Add, size, true), extend(c.b.Add, size, true))
	switch cond {
	case isa.Below:
		return unsigned < 0, true
	case isa.Above:
		return unsigned > 0, true
	case isa.Less:
		return signed < 0, true
	case isa.Greater:
		return signed > 0, true
	case isa.Negative:
		return extend(c.a.Add-c.b.Add, size, true) < 0, true
	case isa.AnyBits:
		return extend(c.a.Add&c.b.Add, size, false) != 0, true
	}
	return false, false
}

// Compute gives the result of a [Computed] node for constant operands, or else unknown.
func (p *Program) Compute(op *isa.Op, a, b Value) Value {
	if v, known := p.fold(op, a, b); known {
		return v
	}
	return Value{}
}
