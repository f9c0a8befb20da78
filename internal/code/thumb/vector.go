package thumb

import (
	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

// coprocessor decodes floating point, vectors and coprocessors. The vector extension
// of v8.1-M lies where coprocessors 14 and 15 have nothing but mcr, mrc, mcrr and mrrc.
func (d *decoder) coprocessor(w arm.Word) {
	switch {
	case w.Bits(25, 24) == 3:
		d.SayRaw("vector", w)
	case w.Bits(11, 9) != 7 || w.Bits(25, 21) == 2 || w.Bit(25) && w.Bit(4):
		d.Coprocessor(w)
	case w.Bit(25):
		d.vectorData(w)
	default:
		d.vectorMemory(w)
	}
}

// vectorData finds the general registers that an operation on vectors writes.
func (d *decoder) vectorData(w arm.Word) {
	d.SayRaw("vector", w)
	reduces, high := w.Bit(23) && !w.Bit(6), w.Bits(22, 20)<<1|1
	switch {
	case w&0xffa01ff0 == 0xeea00fc0: // vshlc
		d.Clobber(w.Reg(0))
	case w&0xff810f70 == 0xee010f60 && w.Bits(21, 20) != 3: // vidup and its kin
		d.Clobber(w.Reg(16) &^ 1)
	case !reduces:
	case high == arm.PC: // vaddv, vmladav
		d.Clobber(w.Reg(12) &^ 1)
	case high == arm.SP || w.Bit(8) && w.Bit(0): // vmaxv, vabav
		d.Clobber(w.Reg(12))
	default: // the sums of two words
		d.Clobber(w.Reg(12)&^1, high)
	}
}

func (d *decoder) vectorMemory(w arm.Word) {
	before, writeBack, load, scale := w.Bit(24), w.Bit(21), w.Bit(20), w.Bits(8, 7)
	name := [2]string{"vstr", "vldr"}[w.Bits(20, 20)]
	a, size := arm.Address{Base: w.Reg(16), Down: !w.Bit(23), Indexing: arm.Index(before, writeBack)}, uint32(16)
	switch interleavedOrScattered := w.Bit(28) && w.Bit(12); {
	case !before && !writeBack && !w.Bit(23): // two lanes to or from registers
		d.SayRaw("vmov", w)
		if !load {
			d.Clobber(w.Reg(0), w.Reg(16))
		}
		return
	case interleavedOrScattered && !before: // vld2, vld4, vst2, vst4
		a, size = arm.Plus(a.Base, 0), 32<<w.Bits(0, 0)
		if writeBack {
			a.Offset, a.Indexing = arm.Constant(size), arm.After
		}
		d.VectorTransfer(name[:3], w, load, a, size)
		return
	case interleavedOrScattered || !before && !writeBack: // at the addresses in a vector
		d.SayRaw(name, w)
		if !load {
			d.Spoil(d.Emit(isa.Clobber, isa.Temp, isa.K(0), isa.K(0)), size)
		}
		return
	case scale == 3: // a system register
		scale, size = 2, 4
	case !w.Bit(12): // elements that are narrower in memory
		size = 16 >> scale << w.Bits(19, 19)
		a.Base, scale = a.Base&7, w.Bits(19, 19)
	}
	a.Offset = arm.Constant(w.Bits(6, 0) << scale)
	d.VectorTransfer(name, w, load, a, size)
}
