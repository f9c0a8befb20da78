package a32

import (
	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

func (d *decoder) miscellaneous(w arm.Word) {
	rd, rm := w.Reg(12), w.Reg(0)
	switch op, minor := w.Bits(22, 21), w.Bits(6, 4); {
	case minor == 0 && w.Bit(9) && w.Bit(21): // msr to another mode's register
		d.opaque(w)
	case minor == 0 && w.Bit(21):
		d.writeStatus(w)
	case minor == 0 && !w.Bit(9):
		d.Say("mrs", "R, ", rd)
		d.SayWord(statusName(w))
		d.Clobber(rd)
	case minor == 0 || minor == 4 || minor == 5: // mrs of another mode's register, crc32, and qadd and its kin
		d.opaque(w, rd)
	case op == 1 && minor == 3:
		d.Exchange("blx", isa.Call, rm)
	case op == 1 && minor < 3:
		d.Exchange([3]string{1: "bx", "bxj"}[minor], isa.Jump, rm)
	case op == 3 && minor == 1:
		d.LeadingZeros(rd, rm)
	case op == 3 && minor == 6:
		d.Say("eret", "")
		d.Clobber(arm.PC)
		d.LeaveException()
	case minor != 7:
		d.Invalid()
	case op < 2:
		d.Breakpoint([2]string{"hlt", "bkpt"}[op], constant16(w))
	default:
		d.SystemCall([2]string{"hvc", "smc"}[op-2], constant16(w))
	}
}

func statusName(w arm.Word) string { return [2]string{"CPSR", "SPSR"}[w.Bits(22, 22)] }

func (d *decoder) writeStatus(w arm.Word) {
	d.SayWord(statusName(w))
	d.WriteStatus(w.Bit(22), w.Reg(16))
	d.Say("msr", ", ")
	if w.Bit(25) {
		d.SaySecond(rotated(w))
	} else {
		d.SaySecond(arm.Register(w.Reg(0)))
	}
}

// unconditional decodes the instructions whose condition is 15.
func (d *decoder) unconditional(w arm.Word) {
	switch op := w.Bits(27, 20); {
	case op == 0x10 && w.Bit(16):
		d.Say("setend", [2]string{"le", "be"}[w.Bits(9, 9)])
	case op == 0x10:
		d.ChangeState(w.Bits(19, 17), w.Bits(8, 6), w.Bits(4, 0))
	case op>>5 == 1:
		d.SayRaw("vector", w)
	case op&0xf1 == 0x40:
		d.Elements(w)
	case op == 0x57:
		d.Barrier(w.Reg(4), w.Reg(0))
	case op&0xc3 == 0x41:
		a := arm.Address{Base: w.Reg(16), Offset: wideOffset(w), Down: !w.Bit(23)}
		d.Preload([2][2]string{{"nop", "pli"}, {"pldw", "pld"}}[w.Bits(24, 24)][w.Bits(22, 22)], a)
	case op&0xe5 == 0x84:
		d.SaveReturn(block(w), w.Bits(4, 0))
	case op&0xe5 == 0x81:
		d.RestoreReturn(block(w))
	case op>>5 == 5:
		d.Branch("blx", isa.Call, d.target(w)+w.Bits(24, 24)<<1)
	case op >= 0xc0 && op < 0xf0:
		d.Coprocessor(w)
	default:
		d.Invalid()
	}
}
