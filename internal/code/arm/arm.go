// Package arm lowers and spells what Thumb and A32 have in common. Their decoders
// take an encoding apart, and give its fields to a [Builder].
package arm

import (
	"encoding/binary"

	"zpost/internal/code/isa"
)

// The registers that have a role.
const (
	FP = 11
	IP = 12
	SP = 13
	LR = 14
	PC = 15
)

// Always is the condition code of an instruction that has no condition.
const Always = 14

// Machine is the calling convention, which lacks only a decoder.
func Machine(name string, unit int) *isa.Machine {
	return &isa.Machine{
		Name: name, Word: 4, Unit: unit,
		Stack: SP, Link: LR,
		Arguments: []isa.Reg{0, 1, 2, 3},
		Results:   []isa.Reg{0, 1},
		EvenPairs: true,
		Saved:     isa.SetOf(4, 5, 6, 7, 8, 9, 10, 11, SP),
	}
}

// IsBigEndian lets a decoder ask for the order once, and not at each instruction.
func IsBigEndian(order binary.ByteOrder) bool { return order.Uint16([]byte{0, 1}) == 1 }

// Word is an encoding. In 32-bit Thumb, the first halfword is the upper one.
type Word uint32

// Bits is the field from bit high down to bit low.
func (w Word) Bits(high, low uint) uint32 { return uint32(w) >> low & (1<<(high-low+1) - 1) }

// Bit reports whether a bit is set.
func (w Word) Bit(n uint) bool { return w>>n&1 != 0 }

// Reg is the four bits from bit low up.
func (w Word) Reg(low uint) uint32 { return uint32(w) >> low & 15 }

// Signed extends the sign of a value of so many bits.
func Signed(value uint32, width uint) uint32 { return uint32(int32(value<<(32-width)) >> (32 - width)) }

// Builder gathers one instruction.
type Builder struct {
	isa.Instruction
	// Here is what the program counter reads as.
	Here uint32
	// Spelling asks for [Builder.Text] too.
	Spelling bool

	condition, name, suffix string
	operands                []byte
	raw                     bool
}

// Invalid says that the bytes are no instruction.
func (b *Builder) Invalid() { b.Size = 0 }

// Done is the instruction.
func (b *Builder) Done() isa.Instruction {
	if b.Size == 0 {
		return isa.Instruction{}
	}
	return b.Instruction
}

var relations = [16]isa.Cond{
	isa.Equal, isa.NotEqual, isa.AboveOrEqual, isa.Below, isa.Negative, isa.NotNegative, isa.Sometimes, isa.OtherTimes,
	isa.Above, isa.BelowOrEqual, isa.GreaterOrEqual, isa.Less, isa.Greater, isa.LessOrEqual, isa.Always, isa.Always,
}

// Relation is what a condition code asks of the flags.
func Relation(condition uint32) isa.Cond { return relations[condition] }

// When makes the instruction depend on a condition code.
func (b *Builder) When(condition uint32) {
	if condition < Always {
		b.If = isa.Test{Cond: relations[condition], Size: 4, A: isa.R(isa.Flags), B: isa.K(0)}
		b.condition = conditionNames[condition]
	}
}

// K is a constant of one word.
func K(value uint32) isa.Operand { return isa.K(int64(int32(value))) }

// Read is a register's value.
func (b *Builder) Read(r uint32) isa.Operand {
	if r == PC {
		return isa.K(int64(b.Here))
	}
	return isa.R(isa.Reg(r))
}

// At is a register plus an offset, as an address. The program counter is aligned in one.
func (b *Builder) At(r, offset uint32) isa.Operand {
	if r == PC {
		return isa.K(int64(b.Here&^3 + offset))
	}
	return isa.Operand{Reg: isa.Reg(r), Add: int64(int32(offset))}
}

// Dst is where a value for register r goes. One for the program counter makes a jump.
func (b *Builder) Dst(r uint32) isa.Reg {
	if r == PC {
		b.Flow, b.Target = isa.Jump, isa.R(isa.Temp)
		return isa.Temp
	}
	return isa.Reg(r)
}

// Emit adds an operation on words, and returns its result.
func (b *Builder) Emit(kind isa.Kind, dst isa.Reg, x, y isa.Operand) isa.Operand {
	b.sized(kind, dst, 4, false, x, y)
	return isa.R(dst)
}

func (b *Builder) sized(kind isa.Kind, dst isa.Reg, size uint8, signed bool, x, y isa.Operand) {
	b.Ops = append(b.Ops, isa.Op{Kind: kind, Dst: dst, Size: size, Signed: signed, A: x, B: y})
}

// Move gives a register a value.
func (b *Builder) Move(r uint32, value isa.Operand) { b.Emit(isa.Move, b.Dst(r), value, K(0)) }

// Clobber gives registers values that the model does not tell.
func (b *Builder) Clobber(registers ...uint32) {
	for _, r := range registers {
		b.Emit(isa.Clobber, b.Dst(r), K(0), K(0))
	}
}

// SpoilFlags makes the flags unknown.
func (b *Builder) SpoilFlags() { b.Emit(isa.SpoilFlags, isa.None, K(0), K(0)) }

// Result sets the flags from a value.
func (b *Builder) Result(value isa.Operand) { b.Emit(isa.Result, isa.None, value, K(0)) }
