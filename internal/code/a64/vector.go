package a64

// vector reads floating point and Advanced SIMD, of which few instructions reach the general registers or the flags.
func (d *decoder) vector() {
	switch {
	case d.word&0xbfe0ec00 == 0x0e002c00: // smov, umov
		d.clobber(d.rd())
	case d.bits(30, 24) != 0x1e:
	case !d.bit(21), d.bits(15, 10) == 0: // conversions and moves, in either direction
		kind := d.bits(18, 16)
		if kind != 2 && kind != 3 && kind != 7 {
			d.clobber(d.rd())
		}
		if kind == 6 && d.bits(20, 19) == 3 { // fjcvtzs
			d.spoilFlags()
		}
	case d.bits(13, 10) == 8, d.bits(11, 10) == 1: // fcmp, fccmp
		d.spoilFlags()
	}
}

// scalable reads SVE by its groups. Where some of a group write a general register, all count as doing so.
func (d *decoder) scalable() {
	d.spoilFlags()
	switch group := d.bits(31, 24); {
	case group>>5 == 7:
		d.spoilNear(d.base())
	case !d.bit(21):
	case group == 0x04 && d.bits(15, 12) == 5: // addvl and its kin
		d.clobber(d.orStack(0))
	case group == 0x04 && d.bits(15, 13) == 7, group == 0x05 && d.bits(15, 13) == 5, group == 0x25 && d.bits(15, 14) == 2:
		d.clobber(d.rd())
	}
}
