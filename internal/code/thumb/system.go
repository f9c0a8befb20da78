package thumb

import (
	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

func (d *decoder) system(w arm.Word) {
	switch op := w.Bits(26, 20); {
	case op == 0x7f && w.Bit(13):
		d.Undefined(w.Reg(16)<<12 | w.Bits(11, 0))
	case op == 0x7f:
		d.SystemCall("smc", w.Reg(16))
	case op == 0x7e && !w.Bit(13):
		d.SystemCall("hvc", w.Reg(16)<<12|w.Bits(11, 0))
	case op > 0x3f || w.Bit(13):
		d.Invalid()
	case op < 0x3a:
		d.writeSpecial(w)
	case op == 0x3a && w.Bits(10, 8) == 0:
		d.Hint(w.Bits(7, 0))
	case op == 0x3a:
		d.ChangeState(w.Bits(10, 8), w.Bits(7, 5), w.Bits(4, 0))
	case op == 0x3b:
		d.Barrier(w.Reg(4), w.Reg(0))
	case op == 0x3c:
		d.Exchange("bxj", isa.Jump, w.Reg(16))
	case op == 0x3d:
		d.Data(arm.SUB, true, arm.PC, arm.LR, arm.Constant(w.Bits(7, 0)))
		d.LeaveException()
	default:
		d.readSpecial(w)
	}
}

// The special registers of the M profile that matter here.
const (
	ipsr    = 5
	msp     = 8
	psp     = 9
	control = 20
	// nonSecure is added for the register of the other security state.
	nonSecure = 0x80
)

var specialNames = [nonSecure]string{
	"CPSR", "IAPSR", "EAPSR", "PSR", ipsr: "IPSR", "EPSR", "IEPSR", "MSP", "PSP", "MSPLIM", "PSPLIM",
	16: "PRIMASK", "BASEPRI", "BASEPRI_MAX", "FAULTMASK", "CONTROL", 24: "SP",
}

func (d *decoder) saySpecial(w arm.Word) {
	switch number := w.Bits(7, 0); {
	case w.Bit(20) && number == 0:
		d.SayWord("SPSR")
	case specialNames[number%nonSecure] == "":
		d.SayMore("X", number)
	default:
		d.SayWord(specialNames[number%nonSecure])
		d.SayWord([2]string{"", "_NS"}[number/nonSecure])
	}
}

func (d *decoder) readSpecial(w arm.Word) {
	rd := w.Reg(8)
	d.Say("mrs", "R, ", rd)
	d.saySpecial(w)
	if w.Bits(7, 0) == ipsr {
		d.Emit(isa.Exception, d.Dst(rd), isa.K(0), isa.K(0))
	} else {
		d.Clobber(rd)
	}
}

func (d *decoder) writeSpecial(w arm.Word) {
	d.saySpecial(w)
	switch number, mask := w.Bits(7, 0), w.Reg(8); {
	case number < 4:
		d.WriteStatus(w.Bit(20), mask)
	case number == msp || number == psp || number == control:
		d.Clobber(arm.SP) // either may be the stack pointer in use, and CONTROL chooses which
	}
	d.Say("msr", ", R", w.Reg(16))
}
