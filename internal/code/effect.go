package code

// register numbers a general register in its machine's own way.
type register uint8

const registerCount = 32

type effectKind uint8

const (
	unmodelled effectKind = iota // anything that a constant function does not do
	nothing                      // also a push, and a change of the stack pointer
	set                          // dst = value
	add                          // dst = src + value
	negate                       // dst = -src
	invert                       // dst = ^src
	access                       // a load or store at src, which must point to the stack
	jump
)

// effect is what an instruction does, as far as it matters to [Constant].
type effect struct {
	kind     effectKind
	dst, src register
	value    int32
	// clobbers has a bit for each register that gets a value of no interest.
	clobbers uint32
	returns  bool
}

func (r register) bit() uint32 { return 1 << r }

func assign(dst register, value int32) effect { return effect{kind: set, dst: dst, value: value} }

func sum(dst, src register, value int32) effect {
	return effect{kind: add, dst: dst, src: src, value: value}
}

func load(dst, base register) effect { return effect{kind: access, src: base, clobbers: dst.bit()} }

func store(base register) effect { return effect{kind: access, src: base} }

func clobber(dst register) effect { return effect{kind: nothing, clobbers: dst.bit()} }

func leave() effect { return effect{kind: nothing, returns: true} }

// content is what is known of a register: a constant, a stack address, or nothing.
type content struct {
	isConstant, onStack bool
	value               int32
}

type registers [registerCount]content

func newRegisters(stack register) *registers {
	var r registers
	r[stack].onStack = true
	return &r
}

func (r *registers) constant(of register) (int32, bool) {
	if !r[of].isConstant {
		return 0, false
	}
	return r[of].value, true
}

// apply reports false for an effect that reaches beyond registers and stack.
func (r *registers) apply(e effect) bool {
	if e.kind == unmodelled || e.dst >= registerCount || e.src >= registerCount {
		return false
	}
	switch src := r[e.src]; e.kind {
	case set:
		r[e.dst] = content{isConstant: true, value: e.value}
	case add:
		src.value += e.value
		r[e.dst] = src
	case negate:
		r[e.dst] = content{isConstant: src.isConstant, value: -src.value}
	case invert:
		r[e.dst] = content{isConstant: src.isConstant, value: ^src.value}
	case access:
		if !src.onStack {
			return false
		}
	}
	for i := range register(registerCount) {
		if e.clobbers&i.bit() != 0 {
			r[i] = content{}
		}
	}
	return true
}

// signExtend takes the low bits of value as a signed number.
func signExtend(value uint32, bits int) int32 { return int32(value<<(32-bits)) >> (32 - bits) }

// relative adds a signed distance to an address.
func relative(pc uint64, distance int64) uint64 { return pc + uint64(distance) }
