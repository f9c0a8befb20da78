package thumb

import (
	"math/bits"

	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

// narrow decodes an instruction of 16 bits.
func (d *decoder) narrow(w arm.Word) {
	rd, rn, upper, imm5, imm8 := w.Bits(2, 0), w.Bits(5, 3), w.Bits(10, 8), w.Bits(10, 6), w.Bits(7, 0)
	load := w.Bit(11)
	switch group := w.Bits(15, 11); group {
	case 0, 1, 2:
		d.Data(arm.MOV, d.outside, rd, 0, arm.Shifted(rn, group, imm5))
	case 3:
		second := arm.Register(w.Bits(8, 6))
		if w.Bit(10) {
			second = arm.Constant(w.Bits(8, 6))
		}
		d.Data(addOrSub(w.Bit(9)), d.outside, rd, rn, second)
	case 4, 5, 6, 7:
		op := [4]arm.Opcode{arm.MOV, arm.CMP, arm.ADD, arm.SUB}[group-4]
		d.DataInPlace(op, d.outside || op == arm.CMP, upper, arm.Constant(imm8))
	case 8:
		if w.Bit(10) {
			d.highRegisters(w)
		} else {
			d.lowRegisters(w.Reg(6), rd, rn)
		}
	case 9:
		d.Transfer(arm.Access{Load: true, Size: 4}, upper, arm.Plus(arm.PC, imm8*4))
	case 10, 11:
		op := w.Bits(11, 9)
		access := arm.Access{Load: op >= 3, Size: [8]uint8{4, 2, 1, 1, 4, 2, 1, 2}[op], Signed: op&3 == 3}
		d.Transfer(access, rd, arm.Address{Base: rn, Offset: arm.Register(w.Bits(8, 6))})
	case 12, 13, 14, 15, 16, 17:
		size := [3]uint8{4, 1, 2}[group/2-6]
		d.Transfer(arm.Access{Load: load, Size: size}, rd, arm.Plus(rn, imm5*uint32(size)))
	case 18, 19:
		d.Transfer(arm.Access{Load: load, Size: 4}, upper, arm.Plus(arm.SP, imm8*4))
	case 20:
		d.address(upper, imm8*4)
	case 21:
		d.Data(arm.ADD, false, upper, arm.SP, arm.Constant(imm8*4))
	case 22, 23:
		d.miscellaneous(w)
	case 24, 25:
		d.Multiple(load, arm.Block{Base: upper, WriteBack: !load || imm8>>upper&1 == 0}, imm8)
	case 26, 27:
		switch condition := w.Reg(8); condition {
		case 14:
			d.Undefined(imm8)
		case 15:
			d.SystemCall("svc", imm8)
		default:
			d.When(condition)
			d.Branch("b", isa.Jump, d.Here+arm.Signed(imm8<<1, 9))
		}
	default:
		d.Branch("b", isa.Jump, d.Here+arm.Signed(w.Bits(10, 0)<<1, 12))
	}
}

func addOrSub(subtract bool) arm.Opcode {
	if subtract {
		return arm.SUB
	}
	return arm.ADD
}

// address is adr.
func (d *decoder) address(rd, offset uint32) {
	at := d.At(arm.PC, offset)
	d.Say("adr", "R, X", rd, uint32(at.Add))
	d.Move(rd, at)
}

func (d *decoder) lowRegisters(op, rd, rm uint32) {
	switch op {
	case 2, 3, 4, 7:
		d.DataInPlace(arm.MOV, d.outside, rd, arm.ShiftedBy(rd, min(op-2, arm.ROR), rm))
	case 9:
		d.Data(arm.RSB, d.outside, rd, rm, arm.Constant(0))
	case 13:
		d.Say("mul", "R, R", rd, rm)
		d.Multiply(rd, rd, rm)
		if d.outside {
			d.Suffix("s")
			d.Result(d.Read(rd))
		}
	default: // the others have their numbers of A32
		opcode := arm.Opcode(op)
		d.DataInPlace(opcode, d.outside || opcode >= arm.TST && opcode <= arm.CMN, rd, arm.Register(rm))
	}
}

func (d *decoder) highRegisters(w arm.Word) {
	rd, rm := w.Bits(7, 7)<<3|w.Bits(2, 0), w.Reg(3)
	if w == 0x46c0 { // mov r8, r8
		d.Hint(0)
		return
	}
	if op := w.Bits(9, 8); op < 3 {
		d.DataInPlace([3]arm.Opcode{arm.ADD, arm.CMP, arm.MOV}[op], op == 1, rd, arm.Register(rm))
		return
	}
	if w.Bit(7) {
		d.Exchange("blx", isa.Call, rm)
	} else {
		d.Exchange("bx", isa.Jump, rm)
	}
	if w.Bit(2) {
		d.Suffix("ns")
	}
}

func (d *decoder) miscellaneous(w arm.Word) {
	rd, rm, imm8 := w.Bits(2, 0), w.Bits(5, 3), w.Bits(7, 0)
	switch op := w.Reg(8); {
	case op == 0:
		d.DataInPlace(addOrSub(w.Bit(7)), false, arm.SP, arm.Constant(w.Bits(6, 0)*4))
	case op&5 == 1:
		d.Say([2]string{"cbz", "cbnz"}[op>>3], "R, ", rd)
		d.If = isa.Test{Cond: [2]isa.Cond{isa.Equal, isa.NotEqual}[op>>3], Size: 4, A: d.Read(rd), B: isa.K(0)}
		d.Go(isa.Jump, d.Here+w.Bits(9, 9)<<6+w.Bits(7, 3)<<1)
	case op == 2:
		d.Extend([4]arm.Extension{arm.SXTH, arm.SXTB, arm.UXTH, arm.UXTB}[w.Bits(7, 6)], rd, arm.PC, rm, 0)
	case op&14 == 4:
		d.Multiple(false, arm.Stack(false), imm8|op&1<<arm.LR)
	case op&14 == 12:
		d.Multiple(true, arm.Stack(true), imm8|op&1<<arm.PC)
	case op == 6 && w.Bits(7, 5) == 3:
		d.MaskInterrupts(w.Bit(4), rd)
	case op == 6 && imm8&^8 == 0x50:
		d.Say("setend", [2]string{"le", "be"}[w.Bits(3, 3)])
	case op == 10 && w.Bits(7, 6) == 2:
		d.Breakpoint("hlt", w.Bits(5, 0))
	case op == 10:
		d.Say(reversals[w.Bits(7, 6)], "R, R", rd, rm)
		d.Clobber(rd)
	case op == 14:
		d.Breakpoint("bkpt", imm8)
	case op == 15 && w.Reg(0) == 0:
		d.Hint(w.Reg(4))
	case op == 15:
		d.ifThen(w.Reg(4), w.Reg(0))
	default:
		d.Invalid()
	}
}

func (d *decoder) ifThen(condition, mask uint32) {
	d.State = isa.State(condition<<4 | mask)
	if !d.Spelling {
		return
	}
	name := "it"
	for bit := 3; bit > bits.TrailingZeros32(mask); bit-- {
		name += [2]string{"t", "e"}[(mask>>bit^condition)&1]
	}
	d.Say(name, "C", condition)
}
