package xtensa

import "zpost/internal/code/isa"

// registerForm reads the instructions that op1 and op2 tell apart.
func (d *decoder) registerForm() {
	switch op2 := d.op2(); d.op1() {
	case 0:
		d.arithmetic()
	case 1:
		d.shift()
	case 2:
		d.multiply()
	case 3:
		d.choose()
	case 4, 5: // extui
		source := d.t()
		if start := d.fieldStart(); start != 0 {
			d.compute(isa.ShiftRight, isa.Temp, isa.R(source), isa.K(start))
			source = isa.Temp
		}
		d.compute(isa.And, d.r(), isa.R(source), isa.K(2<<op2-1))
	case 8:
		d.floatIndexed()
	case 9:
		d.windowAccess()
	case 10: // of floating point, conversions to an integer and rfr write a register
		if op2 >= 8 && op2 <= 11 || op2 == 14 || op2 == 15 && d.t() == 4 {
			d.clobber(d.r())
		}
	case 11: // comparisons and conditional moves of floating point, unless the core has given the code away
		if op2 == 0 || op2 >= 14 {
			d.custom()
		}
	default:
		d.custom()
	}
}

func (d *decoder) arithmetic() {
	r, s, t := d.r(), isa.R(d.s()), isa.R(d.t())
	switch op2 := d.op2(); {
	case op2 == 0:
		d.system()
	case op2 == 2 && s == t:
		d.move(r, s)
	case op2 <= 3:
		d.compute([...]isa.Kind{isa.And, isa.Or, isa.Xor}[op2-1], r, s, t)
	case op2 == 4:
		d.shiftAmount()
	case op2 == 5: // the TLB is read and probed by the odd ones
		if r&1 != 0 {
			d.clobber(d.t())
		}
	case op2 == 6 && d.s() == 0:
		d.compute(isa.Sub, r, isa.K(0), t)
	case op2 == 6: // abs
		d.clobber(r)
	case op2 == 7:
		d.custom()
	default:
		if scale := op2 & 3; scale != 0 {
			d.compute(isa.ShiftLeft, isa.Temp, s, isa.K(int64(scale)))
			s = isa.R(isa.Temp)
		}
		d.compute([...]isa.Kind{isa.Add, isa.Sub}[op2>>2&1], r, s, t)
	}
}

// shiftAmount reads the instructions that set the shift amount, and their neighbours.
func (d *decoder) shiftAmount() {
	switch d.r() {
	case 0, 1, 2, 3, 4, 7:
	case 8: // rotw gives every register another name
		d.clobberAll()
	case 15:
		d.compute(isa.LeadingZeros, d.t(), isa.R(d.s()), isa.K(0))
	default:
		d.clobber(d.t())
	}
}

func (d *decoder) shift() {
	switch r, t := d.r(), d.t(); d.op2() {
	case 0, 1:
		d.compute(isa.ShiftLeft, r, isa.R(d.s()), isa.K(d.leftShift()&31))
	case 2, 3, 4:
		d.emit(isa.Op{Kind: isa.ShiftRight, Dst: r, Size: 4, Signed: d.op2() != 4, A: isa.R(t), B: isa.K(d.rightShift())})
	case 6: // xsr
		d.clobber(t)
	case 8, 9, 10, 11, 12, 13: // shifts by the shift amount, and products of halves
		d.clobber(r)
	case 15:
		switch r {
		case 14: // from the debugger
			d.Flow = isa.Return
		case 5: // s32ex
			d.spoil(isa.R(d.s()), 4)
			d.clobber(t)
		case 1, 3, 9, 11: // writes to a cache's own memory
		default:
			d.clobber(t)
		}
	default:
		d.custom()
	}
}

func (d *decoder) multiply() {
	switch r, s, t := d.r(), isa.R(d.s()), isa.R(d.t()); d.op2() {
	case 0, 1, 2, 3, 4: // on Boolean registers
	case 6:
		d.emit(isa.Op{Kind: isa.SetIf, Dst: r, Size: 4, Cond: isa.Below, A: s, B: t})
	case 7:
		d.emit(isa.Op{Kind: isa.SetIf, Dst: r, Size: 4, Cond: isa.Less, A: s, B: t})
	case 8:
		d.compute(isa.Mul, r, s, t)
	default:
		d.clobber(r)
	}
}

// choose reads the conditional moves, the limits and the moves of special registers.
func (d *decoder) choose() {
	r, s, t := d.r(), isa.R(d.s()), isa.R(d.t())
	switch op2 := d.op2(); {
	case op2 == 0: // rsr
		d.clobber(d.t())
	case op2 == 1 && d.word>>8&0xff == windowBase:
		d.clobberAll()
	case op2 == 1, op2 == 15: // wsr, wur
	case op2 == 2 && (d.t() == 0 || d.t() == 8): // sext
		d.emit(isa.Op{Kind: isa.Extend, Dst: r, Size: uint8(d.t()/8 + 1), Signed: true, A: s, B: isa.K(0)})
	case op2 <= 3, op2 == 14: // sext, clamps, rur
		d.clobber(r)
	case op2 <= 7: // The machine has no flags, so the model's are free for min and max.
		d.compute(isa.Compare, isa.None, s, t)
		d.emit(isa.Op{Kind: isa.Select, Dst: r, Size: 4, Cond: [...]isa.Cond{isa.Less, isa.Greater, isa.Below, isa.Above}[op2&3], A: s, B: t})
	default:
		d.If = isa.Test{Cond: byKind(op2), Size: 4, A: t, B: isa.K(0)}
		if op2 >= 12 { // by a Boolean register
			d.If.Cond = isa.Sometimes
		}
		d.move(r, s)
	}
}

// windowBase is the special register that says which registers are visible.
const windowBase = 72
