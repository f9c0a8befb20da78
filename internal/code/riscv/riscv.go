// Package riscv decodes RV32 and RV64. A compressed instruction is read as the
// full one that it stands for.
package riscv

import (
	"encoding/binary"
	"fmt"

	"zpost/internal/code/isa"
)

// The registers that have a role.
const (
	zero = 0
	ra   = 1
	sp   = 2
	a0   = 10
	a1   = 11
)

// Machine is RISC-V with registers of 4 or 8 bytes.
func Machine(word int) *isa.Machine { return variant{word: uint8(word)}.machine() }

// MachineWithZcmp is [Machine] for an image whose attributes name Zcmp or Zcmt. These
// take the encodings of c.fsdsp, so that the code alone does not tell which is meant.
func MachineWithZcmp(word int) *isa.Machine { return variant{word: uint8(word), zcmp: true}.machine() }

type variant struct {
	word uint8
	zcmp bool
}

func (v variant) machine() *isa.Machine {
	return &isa.Machine{
		Name: fmt.Sprintf("RV%d", 8*v.word), Word: int(v.word), Unit: 2,
		Decode: v.decode, Text: v.text,
		Stack: sp, Link: ra,
		Arguments: []isa.Reg{10, 11, 12, 13, 14, 15, 16, 17},
		Results:   []isa.Reg{a0, a1},
		Saved:     isa.SetOf(sp, 3, 4, 8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27),
	}
}

// fetch gives the instruction in its full form, and its size. One of Zcmp has no full form.
func (v variant) fetch(code []byte) (e encoding, size int) {
	if len(code) < 2 {
		return 0, 0
	}
	switch half := encoding(binary.LittleEndian.Uint16(code)); {
	case v.zcmp && half&0xe003 == 0xa002:
		return half, 2
	case half.isCompressed():
		return v.expand(half), 2
	case len(code) < 4:
		return 0, 0
	}
	return encoding(binary.LittleEndian.Uint32(code)), 4
}

func (v variant) decode(code []byte, pc uint64, _ isa.State, ops []isa.Op) isa.Instruction {
	d := decoder{variant: v, pc: pc}
	var e encoding
	e, d.Size = v.fetch(code)
	d.Ops = ops
	switch {
	case e == reserved:
		d.invalid()
	case e.isCompressed():
		d.sequence(e)
	default:
		d.lower(e)
	}
	if d.Size == 0 {
		return isa.Instruction{}
	}
	return d.Instruction
}

type decoder struct {
	isa.Instruction
	variant
	pc uint64
}

func (d *decoder) invalid() { d.Size = 0 }

func read(r uint32) isa.Operand { return plus(r, 0) }

func plus(r uint32, offset int64) isa.Operand {
	if r == zero {
		return isa.K(offset)
	}
	return isa.Operand{Reg: isa.Reg(r), Add: offset}
}

// relative is an address at a distance from the instruction.
func (d *decoder) relative(offset int64) isa.Operand {
	address := int64(d.pc) + offset
	if d.word == 4 {
		address = int64(uint32(address))
	}
	return isa.K(address)
}

// add appends an operation, unless its result goes to x0.
func (d *decoder) add(op isa.Op) isa.Operand {
	if op.Dst != zero {
		d.Ops = append(d.Ops, op)
	}
	return isa.R(op.Dst)
}

// emit adds an operation on whole registers, and returns its result.
func (d *decoder) emit(kind isa.Kind, dst isa.Reg, x, y isa.Operand) isa.Operand {
	return d.sized(kind, dst, d.word, false, x, y)
}

func (d *decoder) sized(kind isa.Kind, dst isa.Reg, size uint8, signed bool, x, y isa.Operand) isa.Operand {
	return d.add(isa.Op{Kind: kind, Dst: dst, Size: size, Signed: signed, A: x, B: y})
}

func (d *decoder) move(dst isa.Reg, value isa.Operand) { d.emit(isa.Move, dst, value, isa.K(0)) }

func (d *decoder) clobber(dst isa.Reg) isa.Operand {
	return d.emit(isa.Clobber, dst, isa.K(0), isa.K(0))
}

func (d *decoder) extend(dst isa.Reg, size uint8, signed bool, value isa.Operand) isa.Operand {
	return d.sized(isa.Extend, dst, size, signed, value, isa.K(0))
}

func (d *decoder) lower(e encoding) {
	switch e.opcode() {
	case opLUI:
		d.move(e.rd(), isa.K(e.upper()))
	case opAUIPC:
		d.move(e.rd(), d.relative(e.upper()))
	case opConstant, opConstant32:
		d.withConstant(e)
	case opRegister, opRegister32:
		d.withRegister(e)
	case opLoad:
		d.load(e)
	case opStore:
		d.store(e)
	case opStoreFloat:
		d.storeFloat(e)
	case opAtomic:
		d.atomic(e)
	case opFence:
		d.fence(e)
	case opBranch:
		d.branch(e)
	case opJAL:
		d.jump(e.rd(), d.relative(e.jumpOffset()))
	case opJALR:
		d.jumpToRegister(e)
	case opSystem:
		d.system(e)
	case opFloat:
		// Comparisons, conversions to integers, and moves or classes.
		if op := e.bits(31, 27); op == 0x14 || op == 0x18 || op == 0x1c {
			d.clobber(e.rd())
		}
	case opVector:
		// vsetvl, and the moves and counts that give a scalar.
		if e.funct3() == 7 || e.funct3() == 2 && e.bits(31, 26) == 0x10 {
			d.clobber(e.rd())
		}
	case opLoadFloat, 0x43, 0x47, 0x4b, 0x4f: // and the fused multiplications
	default:
		if e&0x1f == 0x1f { // longer than 32 bits
			d.invalid()
		}
		d.clobber(e.rd())
	}
}
