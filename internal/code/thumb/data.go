package thumb

import (
	"math/bits"

	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

func constant12(w arm.Word) uint32 { return w.Bits(26, 26)<<11 | w.Bits(14, 12)<<8 | w.Bits(7, 0) }

func constant5(w arm.Word) uint32 { return w.Bits(14, 12)<<2 | w.Bits(7, 6) }

// expand gives the word that twelve bits stand for: a byte that is repeated or rotated.
func expand(encoded uint32) uint32 {
	if encoded < 0x400 {
		return encoded & 0xff * [4]uint32{1, 0x00010001, 0x01000100, 0x01010101}[encoded>>8]
	}
	return bits.RotateLeft32(0x80|encoded&0x7f, -int(encoded>>7))
}

// dataForms has each operation, and what it is with PC for its result or its first operand.
var dataForms = [16]struct {
	valid                  bool
	plain, toPC, withoutRn arm.Opcode
}{
	0:  {true, arm.AND, arm.TST, arm.AND},
	1:  {true, arm.BIC, arm.BIC, arm.BIC},
	2:  {true, arm.ORR, arm.ORR, arm.MOV},
	3:  {true, arm.ORN, arm.ORN, arm.MVN},
	4:  {true, arm.EOR, arm.TEQ, arm.EOR},
	8:  {true, arm.ADD, arm.CMN, arm.ADD},
	10: {true, arm.ADC, arm.ADC, arm.ADC},
	11: {true, arm.SBC, arm.SBC, arm.SBC},
	13: {true, arm.SUB, arm.CMP, arm.SUB},
	14: {true, arm.RSB, arm.RSB, arm.RSB},
}

func (d *decoder) data(w arm.Word, second arm.Second) {
	form, setsFlags, rd, rn := dataForms[w.Reg(21)], w.Bit(20), w.Reg(8), w.Reg(16)
	switch {
	case !form.valid:
		d.Invalid()
	case rd == arm.PC && setsFlags:
		d.Data(form.toPC, true, rd, rn, second)
	case rn == arm.PC:
		d.Data(form.withoutRn, setsFlags, rd, rn, second)
	default:
		d.Data(form.plain, setsFlags, rd, rn, second)
	}
}

func (d *decoder) shiftedData(w arm.Word) {
	rm := w.Reg(0)
	second := arm.Shifted(rm, w.Bits(5, 4), constant5(w))
	// v8.1-M has its new instructions among the forms of orrs that were not allowed.
	switch isOrrs := w.Bits(24, 20) == 5; {
	case isOrrs && (rm == arm.SP || rm == arm.PC && !w.Bit(15)):
		d.longShift(w)
	case isOrrs && w.Bits(15, 14) == 2:
		d.conditionalSelect(w)
	case w.Bit(15):
		d.Invalid()
	case w.Reg(21) == 6:
		d.Say([2]string{"pkhbt", "pkhtb"}[w.Bits(5, 5)], "R, R, ", w.Reg(8), w.Reg(16))
		d.SaySecond(second)
		d.Clobber(w.Reg(8))
	default:
		d.data(w, second)
	}
}

// longShift decodes the shifts of a pair of registers, and those that round or saturate.
func (d *decoder) longShift(w arm.Word) {
	names := [4]string{"uqshl", "urshr", "srshr", "sqshl"}
	if w.Reg(0) == arm.SP {
		names = [4]string{"uqrshl", "uqrshl", "sqrshr", "sqrshr"}
	}
	if low, high := w.Reg(16), w.Reg(8); high == arm.PC {
		d.Say(names[w.Bits(5, 4)], "R", low)
		d.Clobber(low)
	} else {
		if !w.Bit(16) {
			names = [4]string{"lsl", "lsr", "asr", "asr"}
		}
		d.Say(names[w.Bits(5, 4)], "R, R", low&^1, high)
		d.Suffix("l")
		d.Clobber(low&^1, high)
	}
	if w.Reg(0) == arm.SP {
		d.SayMore(", R", w.Reg(12))
	} else {
		d.SayMore(", #U", (constant5(w)-1)&31+1)
	}
}

// conditionalSelect decodes csel, csinc, csinv and csneg.
func (d *decoder) conditionalSelect(w arm.Word) {
	op, rd, condition := w.Bits(13, 12), w.Reg(8), w.Reg(4)
	d.Say([4]string{"csel", "csinc", "csinv", "csneg"}[op], "R, ", rd)
	chosen, other := d.readOrZero(w.Reg(16)), d.readOrZero(w.Reg(0))
	d.SayMore("C", condition)
	switch op {
	case 1:
		other.Add++
	case 2:
		other = d.Not(isa.Temp, other)
	case 3:
		other = d.Emit(isa.Sub, isa.Temp, isa.K(0), other)
	}
	dst := d.Dst(rd)
	d.Ops = append(d.Ops, isa.Op{Kind: isa.Select, Dst: dst, Size: 4, Cond: arm.Relation(condition), A: chosen, B: other})
}

func (d *decoder) readOrZero(r uint32) isa.Operand {
	if r == arm.PC {
		d.SayMore("zr, ")
		return isa.K(0)
	}
	d.SayMore("R, ", r)
	return d.Read(r)
}

func (d *decoder) plainConstant(w arm.Word) {
	rd, rn, low, last := w.Reg(8), w.Reg(16), constant5(w), w.Bits(4, 0)
	switch op := w.Bits(24, 20); {
	case op == 0 && rn == arm.PC:
		d.address(rd, constant12(w))
	case op == 10 && rn == arm.PC:
		d.address(rd, -constant12(w))
	case op == 0 || op == 10:
		d.Data(addOrSub(op == 10), false, rd, rn, arm.Constant(constant12(w)))
		d.Suffix("w")
	case op == 4 || op == 12:
		d.MoveHalf(op == 12, rd, rn<<12|constant12(w))
	case op == 20 || op == 28:
		d.Extract(op == 20, rd, rn, low, last+1)
	case op == 22:
		d.Insert(rd, rn, low, last)
	case op&^10 == 16:
		unsigned := w.Bits(23, 23)
		d.Say([2]string{"ssat", "usat"}[unsigned], "R, #U, ", rd, last+1-unsigned)
		if w.Bit(21) && low == 0 {
			d.Suffix("16")
			d.SaySecond(arm.Register(rn))
		} else {
			d.SaySecond(arm.Shifted(rn, w.Bits(21, 20), low))
		}
		d.Clobber(rd)
	default:
		d.Invalid()
	}
}

var reversals = [4]string{"rev", "rev16", "rbit", "revsh"}

func (d *decoder) registerData(w arm.Word) {
	op, minor, rd, rn, rm := w.Reg(20), w.Reg(4), w.Reg(8), w.Reg(16), w.Reg(0)
	switch {
	case w.Reg(12) != 15:
		d.Invalid()
	case op < 8 && minor == 0:
		d.Data(arm.MOV, w.Bit(20), rd, 0, arm.ShiftedBy(rn, op>>1, rm))
	case op < 6 && minor >= 8:
		d.Extend(arm.Extension(op), rd, rn, rm, minor&3*8)
	case op >= 8 && minor < 8 && op&3 != 3 && minor&3 != 3:
		d.opaque([8]string{"s", "q", "sh", "", "u", "uq", "uh"}[minor], rd, rn, rm)
		d.Suffix([8]string{"add8", "add16", "asx", "", "sub8", "sub16", "sax"}[op-8])
	case op < 8 || minor&12 != 8:
		d.Invalid()
	case op == 8:
		d.opaque([4]string{"qadd", "qdadd", "qsub", "qdsub"}[minor&3], rd, rm, rn)
	case op == 9:
		d.Say(reversals[minor&3], "R, R", rd, rm)
		d.Clobber(rd)
	case op == 10 && minor == 8:
		d.opaque("sel", rd, rn, rm)
	case op == 11 && minor == 8:
		d.LeadingZeros(rd, rm)
	case op&14 == 12 && minor != 11:
		d.opaque([2]string{"crc32", "crc32c"}[op&1], rd, rn, rm)
		d.Suffix([3]string{"b", "h", "w"}[minor&3])
	default:
		d.Invalid()
	}
}

// opaque is an instruction on three registers whose result the model does not tell.
func (d *decoder) opaque(name string, rd, rn, rm uint32) {
	d.Say(name, "R, R, R", rd, rn, rm)
	d.Clobber(rd)
}
