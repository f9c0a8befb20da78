// Package xtensa decodes little-endian Xtensa, with register windows or without.
package xtensa

import "zpost/internal/code/isa"

const stack isa.Reg = 1

// Machine is Xtensa as in the ESP32 family, whose widest instructions have four
// bytes. Other cores choose longer ones, and the code does not tell how long.
func Machine() *isa.Machine {
	return &isa.Machine{
		Name: "Xtensa", Word: 4, Unit: 1, Decode: decode, Text: text,
		Stack: stack, Link: 0,
		Arguments: []isa.Reg{2, 3, 4, 5, 6, 7}, Results: []isa.Reg{2, 3}, EvenPairs: true,
		Saved: isa.SetOf(stack, 12, 13, 14, 15),
	}
}

func decode(code []byte, pc uint64, _ isa.State, ops []isa.Op) isa.Instruction {
	d := decoder{pc: uint32(pc)}
	d.Ops = ops
	if d.word, d.Size = read(code); d.Size != 0 {
		d.decode()
	}
	if d.Size == 0 {
		return isa.Instruction{}
	}
	return d.Instruction
}

// read returns an instruction's start and its size, which is 0 if the code ends too soon.
func read(code []byte) (w word, size int) {
	if len(code) < 2 {
		return 0, 0
	}
	switch w = word(code[0]) | word(code[1])<<8; {
	case w.op0() < 8:
		size = 3
	case w.op0() < 14:
		return w, 2
	default:
		size = 4
	}
	if size > len(code) {
		return 0, 0
	}
	return w | word(code[2])<<16, size
}

type decoder struct {
	isa.Instruction
	word
	pc uint32
}

func (d *decoder) decode() {
	r, s, t := d.r(), d.s(), d.t()
	switch d.op0() {
	case 0:
		d.registerForm()
	case 1:
		d.load(t, isa.K(d.literal(d.pc)), 4, false)
	case 2:
		d.constantForm()
	case 3:
		d.floatAccess(r, isa.K(d.imm8()<<(2+r&1)))
	case 4:
		d.accumulate()
	case 5:
		d.call(isa.K(d.callee(d.pc)))
	case 6:
		d.branchOnConstant()
	case 7:
		d.branchOnRegisters()
	case 8:
		d.load(t, plus(s, int64(r)*4), 4, false)
	case 9:
		d.store(plus(s, int64(r)*4), t, 4)
	case 10:
		d.compute(isa.Add, r, isa.R(s), isa.R(t))
	case 11:
		d.move(r, plus(s, d.narrowAddend()))
	case 12:
		if t < 8 {
			d.move(s, isa.K(d.narrowConstant()))
		} else {
			d.branch(isa.Equal^isa.Cond(t>>2&1), isa.K(0), d.narrowOffset())
		}
	case 13:
		d.narrowControl()
	default:
		d.custom()
	}
}

func plus(r isa.Reg, add int64) isa.Operand { return isa.Operand{Reg: r, Add: add} }

func (d *decoder) invalid() { d.Size = 0 }

func (d *decoder) emit(op isa.Op) { d.Ops = append(d.Ops, op) }

func (d *decoder) compute(kind isa.Kind, dst isa.Reg, a, b isa.Operand) {
	d.emit(isa.Op{Kind: kind, Dst: dst, Size: 4, A: a, B: b})
}

func (d *decoder) move(dst isa.Reg, a isa.Operand) { d.compute(isa.Move, dst, a, isa.K(0)) }

func (d *decoder) clobber(dst isa.Reg) { d.compute(isa.Clobber, dst, isa.K(0), isa.K(0)) }

func (d *decoder) clobberAll() {
	for r := range isa.Reg(16) {
		d.clobber(r)
	}
}
