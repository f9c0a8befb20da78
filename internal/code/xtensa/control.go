package xtensa

import "zpost/internal/code/isa"

func (d *decoder) call(target isa.Operand) {
	d.Flow, d.Target = isa.Call, target
	d.Window = d.t() & 3 * 4
	d.Link = d.Window
}

func (d *decoder) jump(offset int64) { d.Flow, d.Target = isa.Jump, isa.K(branchTarget(d.pc, offset)) }

// branch jumps if register s stands in a relation to b.
func (d *decoder) branch(cond isa.Cond, b isa.Operand, offset int64) {
	d.If = isa.Test{Cond: cond, Size: 4, A: isa.R(d.s()), B: b}
	d.jump(offset)
}

// byKind is the relation that two bits choose, in branches and conditional moves alike.
func byKind(kind uint32) isa.Cond {
	return [4]isa.Cond{isa.Equal, isa.NotEqual, isa.Less, isa.GreaterOrEqual}[kind&3]
}

func (d *decoder) branchOnConstant() {
	switch form, kind := d.t()&3, uint32(d.t()>>2); {
	case form == 0:
		d.jump(d.signedFrom(6))
	case form == 1:
		d.branch(byKind(kind), isa.K(0), d.signedFrom(12))
	case form == 2:
		d.branch(byKind(kind), isa.K(d.signedBound()), d.signedFrom(16))
	case kind == 0: // entry
		d.move(d.s(), plus(d.s(), -d.frameSize()))
	case kind >= 2:
		d.branch(isa.Below^isa.Cond(kind&1), isa.K(d.unsignedBound()), d.signedFrom(16))
	case d.r() < 2: // bf, bt
		d.branch(isa.Sometimes, isa.K(0), d.signedFrom(16))
	default:
		d.loop()
	}
}

func (d *decoder) loop() {
	d.Loop = uint64(branchTarget(d.pc, d.imm8()))
	switch d.r() {
	case 8:
	case 9:
		d.branch(isa.Equal, isa.K(0), d.imm8())
	case 10:
		d.branch(isa.LessOrEqual, isa.K(0), d.imm8())
	default:
		d.invalid()
	}
}

func (d *decoder) branchOnRegisters() {
	cond := [8]isa.Cond{isa.NoBits, isa.Equal, isa.Less, isa.Below, isa.Sometimes, isa.Sometimes, isa.NoBits, isa.NoBits}[d.r()&7]
	b := isa.R(d.t())
	if d.r()&7 >= 6 {
		b = isa.K(1 << d.testedBit())
	}
	d.branch(cond^isa.Cond(d.r()>>3), b, d.signedFrom(16))
}

func (d *decoder) narrowControl() {
	switch t := d.t(); {
	case d.r() == 0:
		d.move(t, isa.R(d.s()))
	case d.r() != 15:
		d.invalid()
	case t <= 1:
		d.Flow = isa.Return
	case t == 6:
		d.Flow = isa.Stop
	case t > 3: // 2 and 3 are break.n and nop.n
		d.invalid()
	}
}

// system reads the indirect jumps, the returns, the barriers and the traps.
// A break goes on, as it does nothing where no debugger is attached.
func (d *decoder) system() {
	switch r, s, t := d.r(), d.s(), d.t(); {
	case d.word == 0:
		d.Flow = isa.Stop
	case r == 0 && t >= 12:
		d.call(isa.R(s))
	case r == 0 && t == 10:
		d.Flow, d.Target = isa.Jump, isa.R(s)
	case r == 0 && (t == 8 || t == 9), r == 3 && t <= 2:
		d.Flow = isa.Return
	case r == 0, r >= 12:
		d.invalid()
	case r == 1: // movsp
		d.move(t, isa.R(s))
	case r == 5: // syscall and simcall, which also gives an error number
		d.clobber(2)
		if s != 0 {
			d.clobber(3)
		}
	case r == 6: // rsil
		d.clobber(t)
	case r == 7 && t >= 14: // a debugger's load and store, which step on
		d.spoil(isa.R(s), 4)
		d.move(s, plus(s, 4))
	}
}
