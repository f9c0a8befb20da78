package a64

import "zpost/internal/code/isa"

func (d *decoder) control() {
	switch {
	case d.bits(30, 26) == 5:
		d.transfer(isa.K(d.pc+d.signed(25, 0)*4), d.bit(31))
	case d.bits(30, 25) == 0x1a:
		d.branch(isa.Equal^isa.Cond(d.bits(24, 24)), d.width(), isa.R(d.rd()), 0, d.signed(23, 5))
	case d.bits(30, 25) == 0x1b:
		d.branch(isa.NoBits^isa.Cond(d.bits(24, 24)), d.width(), isa.R(d.rd()), 1<<(d.bits(31, 31)<<5|d.bits(23, 19)), d.signed(18, 5))
	case d.bits(31, 24) == 0x54:
		d.branch(d.condition(0), 8, isa.R(isa.Flags), 0, d.signed(23, 5))
	case d.bits(31, 24) == 0xd4:
		d.exception()
	case d.bits(31, 22) == 0x354:
		d.system()
	case d.bits(31, 25) == 0x6b && d.bits(20, 16) == 31:
		d.indirect()
	default:
		d.invalid()
	}
}

func (d *decoder) transfer(target isa.Operand, links bool) {
	if d.Flow, d.Target = isa.Jump, target; links {
		d.Flow, d.Link = isa.Call, link
	}
}

func (d *decoder) branch(cond isa.Cond, size uint8, a isa.Operand, b, words int64) {
	d.If = isa.Test{Cond: cond, Size: size, A: a, B: isa.K(b)}
	d.transfer(isa.K(d.pc+words*4), false)
}

func (d *decoder) indirect() {
	switch d.bits(24, 21) {
	case 0, 1, 8, 9:
		d.transfer(d.rn(), d.bit(21))
	case 2:
		if d.Flow, d.Target = isa.Return, isa.R(link); !d.bit(11) && d.orStack(5) != link { // Only the analysis can tell where another register leads.
			d.transfer(d.rn(), false)
		}
	case 4, 5:
		d.Flow = isa.Return
	default:
		d.invalid()
	}
}

func (d *decoder) exception() {
	switch kind, level := d.bits(23, 21), d.bits(4, 0); {
	case kind == 0 && level == 1, kind == 2: // svc, and the hlt of semihosting
		d.clobber(0)
	case kind == 0: // A hypervisor or a monitor may answer in any of x0 to x17.
		for r := range isa.Reg(18) {
			d.clobber(r)
		}
	default:
		d.Flow = isa.Stop
	}
}

// system reads the hints, the barriers and the moves of system registers. Signing and
// checking the return address count as nothing, since it leads to the same place.
func (d *decoder) system() {
	const toFlags, zeroBlock, signsX17 = 0xd51b4200, 0xd50b7420, 0xd503211f
	switch {
	case d.bit(21):
		if d.clobber(d.rd()); d.rd() == isa.None {
			d.spoilFlags()
		}
	case d.word&^31 == toFlags, d.word&^0x60 == 0xd500401f: // also cfinv and its kin
		d.spoilFlags()
	case d.word&^31 == zeroBlock:
		d.spoilNear(isa.R(d.rd()))
	case d.word&^0xc0 == signsX17:
		d.clobber(17)
	}
}
