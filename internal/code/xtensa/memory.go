package xtensa

import "zpost/internal/code/isa"

func (d *decoder) load(dst isa.Reg, at isa.Operand, size uint8, signed bool) {
	d.emit(isa.Op{Kind: isa.Load, Dst: dst, Size: size, Signed: signed, A: at, B: isa.K(0)})
}

func (d *decoder) store(at isa.Operand, source isa.Reg, size uint8) {
	d.emit(isa.Op{Kind: isa.Store, Dst: isa.None, Size: size, A: at, B: isa.R(source)})
}

func (d *decoder) spoil(at isa.Operand, size uint8) {
	d.emit(isa.Op{Kind: isa.Spoil, Dst: isa.None, Size: size, A: at, B: isa.K(0)})
}

// constantForm reads the loads, stores and sums that hold a constant of eight bits.
func (d *decoder) constantForm() {
	r, s, t := d.r(), d.s(), d.t()
	scale := min(r&3, 2)
	at, size := plus(s, d.imm8()<<scale), uint8(1)<<scale
	switch r {
	case 0, 1, 2, 9, 11:
		d.load(t, at, size, r == 9)
	case 4, 5, 6, 15:
		d.store(at, t, size)
	case 7: // on a cache
	case 10:
		d.move(t, isa.K(d.constant()))
	case 12:
		d.move(t, plus(s, d.signedFrom(16)))
	case 13:
		d.move(t, plus(s, d.signedFrom(16)<<8))
	case 14: // s32c1i
		d.spoil(at, 4)
		d.clobber(t)
	default:
		d.invalid()
	}
}

func (d *decoder) windowAccess() {
	switch at := plus(d.s(), int64(d.r())*4-64); d.op2() {
	case 0:
		d.load(d.t(), at, 4, false)
	case 4:
		d.store(at, d.t(), 4)
	case 5: // s32nb
		d.store(plus(d.s(), int64(d.r())*4), d.t(), 4)
	default:
		d.custom()
	}
}

// floatAccess reads a load or a store of floating point. The bits of its kind
// are, from the lowest: of a double, not standard, a store, and with an update.
func (d *decoder) floatAccess(kind isa.Reg, offset isa.Operand) {
	if kind&2 != 0 {
		d.custom()
		return
	}
	base, size := d.s(), uint8(4)<<(kind&1)
	stores, updates := kind&4 != 0, kind&8 != 0
	if stores {
		d.compute(isa.Add, isa.Temp, isa.R(base), offset)
		d.spoil(isa.R(isa.Temp), size)
	}
	if stores && updates { // The old unit updates first, and the new one afterwards.
		d.spoil(isa.R(base), size)
	}
	if updates {
		d.compute(isa.Add, base, isa.R(base), offset)
	}
}

func (d *decoder) floatIndexed() {
	if op2 := isa.Reg(d.op2()); op2 < 8 {
		d.floatAccess(op2&4|op2&1<<3|op2>>1&1, isa.R(d.t()))
	} else {
		d.custom()
	}
}
