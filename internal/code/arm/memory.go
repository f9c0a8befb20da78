package arm

import (
	"math/bits"

	"zpost/internal/code/isa"
)

// Indexing says when an offset is added to the base register.
type Indexing uint8

// The kinds of indexing.
const (
	Offset Indexing = iota // [base, offset]
	Before                 // [base, offset]!
	After                  // [base], offset
)

// Index is the indexing that an encoding's P and W bits give.
func Index(before, writeBack bool) Indexing {
	switch {
	case !before:
		return After
	case writeBack:
		return Before
	}
	return Offset
}

// Address is the operand of a load or a store.
type Address struct {
	Base     uint32
	Offset   Second
	Down     bool
	Indexing Indexing
}

// Plus is the address at a constant offset from a register.
func Plus(base, offset uint32) Address { return Address{Base: base, Offset: Constant(offset)} }

func (a Address) constant() uint32 {
	if a.Down {
		return -a.Offset.value
	}
	return a.Offset.value
}

func (a Address) direction() isa.Kind {
	if a.Down {
		return isa.Sub
	}
	return isa.Add
}

func (b *Builder) sayAddress(a Address) {
	b.SayMore("[R", a.Base)
	if a.Indexing == After {
		b.SayMore("]")
	}
	switch {
	case a.Offset.isRegister && a.Down:
		b.SayMore(", -")
		b.SaySecond(a.Offset)
	case a.Offset.isRegister:
		b.SayMore(", ")
		b.SaySecond(a.Offset)
	case a.Offset.value != 0 || a.Indexing != Offset:
		b.SayMore(", #D", a.constant())
	}
	b.SayMore([3]string{"]", "]!", ""}[a.Indexing])
}

// begin does what comes before an access. It gives the address, and the step for finish.
func (b *Builder) begin(a Address) (at, step isa.Operand) {
	if b.Spelling {
		b.sayAddress(a)
	}
	if a.Base == PC && a.Indexing != Offset {
		b.Invalid()
	}
	base, step := b.Read(a.Base), b.second(a.Offset)
	switch {
	case a.Indexing == Before:
		return b.Emit(a.direction(), isa.Reg(a.Base), base, step), step
	case a.Indexing == After && a.Offset.isRegister:
		return base, b.Emit(isa.Move, isa.Temp2, step, K(0)) // as a load may overwrite it
	case a.Indexing == After:
		return base, step
	case a.Offset.isRegister:
		return b.Emit(a.direction(), isa.Temp2, base, step), step
	}
	return b.At(a.Base, a.constant()), step
}

func (b *Builder) finish(a Address, step isa.Operand) {
	if a.Indexing == After {
		b.Emit(a.direction(), isa.Reg(a.Base), b.Read(a.Base), step)
	}
}

// Access is what a load or a store moves.
type Access struct {
	Load   bool
	Size   uint8
	Signed bool
}

func (c Access) name() string {
	if c.Load {
		return "ldr"
	}
	return "str"
}

func (c Access) suffix() string {
	if c.Signed {
		return [3]string{1: "sb", 2: "sh"}[c.Size]
	}
	return [9]string{1: "b", 2: "h", 8: "d"}[c.Size]
}

func (b *Builder) access(c Access, rt uint32, at isa.Operand) {
	if c.Load {
		b.sized(isa.Load, b.Dst(rt), c.Size, c.Signed, at, K(0))
	} else {
		b.sized(isa.Store, isa.None, c.Size, false, at, b.Read(rt))
	}
}

// Transfer loads or stores one register.
func (b *Builder) Transfer(c Access, rt uint32, a Address) {
	b.Say(c.name(), "R, ", rt)
	b.Suffix(c.suffix())
	at, step := b.begin(a)
	b.access(c, rt, at)
	b.finish(a, step)
	if c.Load && rt == PC && a.Base == SP && a.Indexing == After {
		b.Flow = isa.Return
	}
}

// Unprivileged marks a Transfer as one that is made with a user's rights.
func (b *Builder) Unprivileged() {
	if b.Spelling {
		b.suffix += "t"
	}
}

// Preload is a hint that an address will be used.
func (b *Builder) Preload(name string, a Address) {
	b.Say(name, "")
	b.sayAddress(a)
}

// TransferPair is ldrd or strd.
func (b *Builder) TransferPair(load bool, rt, rt2 uint32, a Address) {
	b.Say(Access{Load: load}.name(), "R, R, ", rt, rt2)
	b.Suffix("d")
	at, step := b.begin(a)
	b.pair(load, rt, rt2, at)
	b.finish(a, step)
}

func (b *Builder) pair(load bool, rt, rt2 uint32, at isa.Operand) {
	word, next := Access{Load: load, Size: 4}, isa.Operand{Reg: at.Reg, Add: at.Add + 4}
	if load && at.Reg == isa.Reg(rt) { // the base is needed for both
		b.access(word, rt2, next)
		b.access(word, rt, at)
		return
	}
	b.access(word, rt, at)
	b.access(word, rt2, next)
}

// Synchronized is a load or a store that is exclusive, or ordered with others, or both.
type Synchronized struct {
	Access
	Exclusive, Ordered bool
	// Status is told whether an exclusive store took place, and Rt2 is the upper half of 8 bytes.
	Status, Rt, Rt2 uint32
}

func (s Synchronized) name() string {
	names := [2]string{"stl", "lda"}
	if s.Exclusive && s.Ordered {
		names = [2]string{"stlex", "ldaex"}
	} else if s.Exclusive {
		names = [2]string{"strex", "ldrex"}
	}
	if s.Load {
		return names[1]
	}
	return names[0]
}

// Synchronize is ldrex, strex, lda, stl or one of their kin.
func (b *Builder) Synchronize(s Synchronized, a Address) {
	mayFail := s.Exclusive && !s.Load
	if mayFail {
		b.SayMore("R, ", s.Status)
	}
	b.Say(s.name(), "R, ", s.Rt)
	b.Suffix(s.suffix())
	if s.Size == 8 {
		b.SayMore("R, ", s.Rt2)
	}
	switch at, _ := b.begin(a); {
	case mayFail:
		b.Spoil(at, uint32(s.Size))
		b.Clobber(s.Status)
	case s.Size == 8:
		b.pair(s.Load, s.Rt, s.Rt2, at)
	default:
		b.access(s.Access, s.Rt, at)
	}
}

// Spoil stores values that the model does not tell.
func (b *Builder) Spoil(at isa.Operand, size uint32) {
	const most = 128 // in one operation
	for ; size > 0; size -= min(size, most) {
		b.sized(isa.Spoil, isa.None, uint8(min(size, most)), false, at, K(0))
		at.Add += most
	}
}

// Block is the operand of ldm and stm. Before says that the word at the base is not one of them.
type Block struct {
	Base                    uint32
	Down, Before, WriteBack bool
}

// Stack is the block of a pop, or else of a push.
func Stack(pop bool) Block { return Block{Base: SP, Down: !pop, Before: !pop, WriteBack: true} }

// span gives the offset of the lowest word of so many bytes, and the step of the base.
func (k Block) span(size uint32) (start, step uint32) {
	step = size
	if k.Down {
		start, step = -size, -size
	}
	if k.Before != k.Down {
		start += 4
	}
	return start, step
}

// Advance adds a constant to a base register.
func (b *Builder) Advance(base, step uint32) { b.Emit(isa.Add, b.Dst(base), b.Read(base), K(step)) }

// Multiple loads or stores a list of registers.
func (b *Builder) Multiple(load bool, k Block, list uint32) {
	if list == 0 || k.Base == PC {
		b.Invalid()
		return
	}
	if b.Spelling {
		b.sayMultiple(load, k, list)
	}
	start, step := k.span(4 * uint32(bits.OnesCount32(list)))
	hasBase := list>>k.Base&1 != 0
	if k.WriteBack && k.Down && !hasBase { // first, so that nothing is stored below the stack pointer
		b.Advance(k.Base, step)
		start, k.WriteBack = start-step, false
	}
	word, baseAt := Access{Load: load, Size: 4}, uint32(0)
	for rest := list; rest != 0; rest, start = rest&(rest-1), start+4 {
		if r := uint32(bits.TrailingZeros32(rest)); load && r == k.Base {
			baseAt = start
		} else {
			b.access(word, r, b.At(k.Base, start))
		}
	}
	if load && hasBase {
		b.access(word, k.Base, b.At(k.Base, baseAt))
	} else if k.WriteBack {
		b.Advance(k.Base, step)
	}
	if b.Flow == isa.Jump && (k.Base == SP || k.Base == FP && list>>SP&1 != 0) {
		b.Flow = isa.Return // from the stack, or from a frame that holds the stack pointer too
	}
}

func (b *Builder) sayMultiple(load bool, k Block, list uint32) {
	name, onStack := "stm", "push"
	if load {
		name, onStack = "ldm", "pop"
	}
	if k == Stack(load) {
		b.Say(onStack, "L", list)
		return
	}
	b.sayBlock(name, k)
	b.SayMore(", L", list)
}

func (b *Builder) sayBlock(name string, k Block) {
	direction, time := "i", "a"
	if k.Down {
		direction = "d"
	}
	if k.Before {
		time = "b"
	}
	b.Say(name, "R", k.Base)
	if b.Spelling {
		b.Suffix(direction + time)
	}
	if k.WriteBack {
		b.SayMore("!")
	}
}
