package a32

import (
	"math/bits"

	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

func (d *decoder) dataOrMiscellaneous(w arm.Word) {
	// A test that sets no flags would do nothing, so its encodings serve others.
	switch isConstant, isSpare := w.Bit(25), w.Bits(24, 23) == 2 && !w.Bit(20); {
	case isConstant && isSpare && !w.Bit(21):
		d.MoveHalf(w.Bit(22), w.Reg(12), w.Reg(16)<<12|w.Bits(11, 0))
	case isConstant && isSpare && w.Bits(22, 16) == 0x20:
		d.Hint(w.Bits(7, 0))
	case isConstant && isSpare:
		d.writeStatus(w)
	case isConstant:
		d.data(w, rotated(w))
	case w.Reg(4) == 9 && w.Bit(24):
		d.synchronize(w)
	case w.Reg(4) == 9:
		d.multiply(w)
	case w.Bit(7) && w.Bit(4):
		d.otherSizes(w)
	case isSpare && w.Bit(7) && w.Bits(22, 21) == 2: // the products of halves
		d.opaque(w, w.Reg(12), w.Reg(16))
	case isSpare && w.Bit(7):
		d.opaque(w, w.Reg(16))
	case isSpare:
		d.miscellaneous(w)
	case w.Bit(4):
		d.data(w, arm.ShiftedBy(w.Reg(0), w.Bits(6, 5), w.Reg(8)))
	default:
		d.data(w, shifted(w))
	}
}

func rotated(w arm.Word) arm.Second {
	return arm.Constant(bits.RotateLeft32(w.Bits(7, 0), -2*int(w.Reg(8))))
}

func shifted(w arm.Word) arm.Second { return arm.Shifted(w.Reg(0), w.Bits(6, 5), w.Bits(11, 7)) }

func (d *decoder) data(w arm.Word, second arm.Second) {
	d.Data(arm.Opcode(w.Reg(21)), w.Bit(20), w.Reg(12), w.Reg(16), second)
	if w.Bit(20) && d.Flow != isa.Next {
		d.LeaveException()
	}
}

func (d *decoder) multiply(w arm.Word) {
	rd, ra, rm, rn := w.Reg(16), w.Reg(12), w.Reg(8), w.Reg(0)
	d.opaque(w)
	switch w.Bits(23, 21) {
	case 0:
		d.Multiply(rd, rn, rm)
	case 1:
		d.Accumulate(isa.Add, rd, rn, rm, ra)
	case 3:
		d.Accumulate(isa.Sub, rd, rn, rm, ra)
	case 4, 6: // umull and smull, whose lower word is the plain product
		d.Multiply(ra, rn, rm)
		d.Clobber(rd)
	default:
		d.Clobber(ra, rd)
	}
	if w.Bit(20) {
		d.SpoilFlags()
	}
}

// extensions are by bits 22 to 20, of which 1 and 5 are not used.
var extensions = [8]arm.Extension{arm.SXTB16, 2: arm.SXTB, arm.SXTH, arm.UXTB16, 6: arm.UXTB, arm.UXTH}

func (d *decoder) media(w arm.Word) {
	rd, rn, minor := w.Reg(12), w.Reg(0), w.Bits(7, 5)
	switch op := w.Bits(24, 20); {
	case op>>3 == 1 && op&3 != 1 && minor == 3:
		d.Extend(extensions[op&7], rd, w.Reg(16), rn, w.Bits(11, 10)*8)
	case op < 0x10: // parallel sums, packing, saturation and reversal
		d.opaque(w, rd)
	case op == 0x14: // smlald, smlsld
		d.opaque(w, rd, w.Reg(16))
	case op <= 0x18: // other products, division and usad8
		d.opaque(w, w.Reg(16))
	case op&0x1a == 0x1a && minor&3 == 2:
		d.Extract(!w.Bit(22), rd, rn, w.Bits(11, 7), w.Bits(20, 16)+1)
	case op&0x1e == 0x1c && minor&3 == 0:
		d.Insert(rd, rn, w.Bits(11, 7), w.Bits(20, 16))
	case op == 0x1f && minor == 7:
		d.Undefined(constant16(w))
	default:
		d.Invalid()
	}
}

func constant16(w arm.Word) uint32 { return w.Bits(19, 8)<<4 | w.Reg(0) }
