// Package a64 decodes AArch64. It tells instructions apart only as far as their
// effects differ, so it takes some unallocated words for their neighbours.
package a64

import (
	"encoding/binary"

	"zpost/internal/code/isa"
)

const (
	link  isa.Reg = 30
	stack isa.Reg = 31
)

// Machine is AArch64, whose code is little-endian whatever the order of its data.
func Machine() *isa.Machine {
	return &isa.Machine{
		Name: "AArch64", Word: 8, Unit: 4, Decode: decode, Text: text,
		Stack: stack, Link: link,
		Arguments: []isa.Reg{0, 1, 2, 3, 4, 5, 6, 7}, Results: []isa.Reg{0, 1}, EvenPairs: true,
		Saved: isa.SetOf(19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, stack),
	}
}

type decoder struct {
	isa.Instruction
	word
	pc int64
}

func decode(code []byte, pc uint64, _ isa.State, ops []isa.Op) isa.Instruction {
	if len(code) < 4 {
		return isa.Instruction{}
	}
	d := decoder{word: word(binary.LittleEndian.Uint32(code)), pc: int64(pc)}
	d.Size, d.Ops = 4, ops
	switch group := d.bits(28, 25); {
	case group&14 == 8:
		d.withConstant()
	case group&14 == 10:
		d.control()
	case group&5 == 4:
		d.memory()
	case group&7 == 5:
		d.withRegisters()
	case group&7 == 7:
		d.vector()
	case group == 2:
		d.scalable()
	case d.bits(31, 16) == 0: // udf
		d.Flow = isa.Stop
	default:
		d.invalid()
	}
	if d.Size == 0 {
		return isa.Instruction{}
	}
	return d.Instruction
}

func (d *decoder) invalid() { d.Size = 0 }

// write adds an operation that gives a value, unless that goes to the zero register.
func (d *decoder) write(op isa.Op) {
	if op.Dst != isa.None {
		d.Ops = append(d.Ops, op)
	}
}

// effect adds an operation on memory or the flags.
func (d *decoder) effect(kind isa.Kind, size uint8, a, b isa.Operand) {
	d.Ops = append(d.Ops, isa.Op{Kind: kind, Dst: isa.None, Size: size, A: a, B: b})
}

func (d *decoder) spoilFlags() { d.effect(isa.SpoilFlags, 8, isa.K(0), isa.K(0)) }

// compute returns an operand for the value that it makes.
func (d *decoder) compute(kind isa.Kind, dst isa.Reg, a, b isa.Operand) isa.Operand {
	d.write(isa.Op{Kind: kind, Dst: dst, Size: 8, A: a, B: b})
	return isa.R(dst)
}

func (d *decoder) move(dst isa.Reg, a isa.Operand) { d.compute(isa.Move, dst, a, isa.K(0)) }

func (d *decoder) clobber(dst isa.Reg) { d.compute(isa.Clobber, dst, isa.K(0), isa.K(0)) }

func (d *decoder) extend(dst isa.Reg, a isa.Operand, size uint8, signed bool) isa.Operand {
	d.write(isa.Op{Kind: isa.Extend, Dst: dst, Size: size, Signed: signed, A: a, B: isa.K(0)})
	return isa.R(dst)
}

// narrow clears the upper half of a result, if the instruction is one of 32 bits.
func (d *decoder) narrow(dst isa.Reg) {
	if d.width() == 4 {
		d.extend(dst, isa.R(dst), 4, false)
	}
}

// result computes at the instruction's width.
func (d *decoder) result(kind isa.Kind, dst isa.Reg, a, b isa.Operand) {
	switch {
	case kind != isa.Move || d.width() == 8:
		d.compute(kind, dst, a, b)
		d.narrow(dst)
	case a.Reg == isa.None:
		d.move(dst, isa.K(int64(uint32(a.Add))))
	default:
		d.extend(dst, a, 4, false)
	}
}
