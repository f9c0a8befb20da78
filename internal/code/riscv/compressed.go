package riscv

// expand gives the full instruction that one of C or Zcb stands for.
func (v variant) expand(c encoding) encoding {
	switch c & 3 {
	case 0:
		return v.expandMemory(c)
	case 1:
		return v.expandConstant(c)
	}
	return v.expandStack(c)
}

// upperRegister and lowerRegister are the fields of three bits, which name x8 to x15.
func (e encoding) upperRegister() uint32 { return 8 + e.bits(9, 7) }
func (e encoding) lowerRegister() uint32 { return 8 + e.bits(4, 2) }

func (e encoding) smallConstant() int64 { return e.sign(12, 5) | e.to(6, 2, 0) }

// access tells what a load or a store moves, from the low two bits of its function.
func (v variant) access(c encoding) (load, store, width uint32) {
	switch op := c.bits(14, 13); {
	case op == 1:
		return opLoadFloat, opStoreFloat, 3
	case op == 3 && v.word == 4:
		return opLoadFloat, opStoreFloat, 2
	default:
		return opLoad, opStore, op
	}
}

func (v variant) expandMemory(c encoding) encoding {
	base, r, op := c.upperRegister(), c.lowerRegister(), c.bits(15, 13)
	switch {
	case c == 0:
		return unimp
	case op == 0 && c.bits(12, 5) == 0:
		return reserved
	case op == 0:
		return formatI(opConstant, 0, r, sp, c.to(10, 7, 6)|c.to(12, 11, 4)|c.to(5, 5, 3)|c.to(6, 6, 2))
	case op == 4:
		return expandNarrowAccess(c)
	}
	load, store, width := v.access(c)
	offset := c.to(12, 10, 3) | c.to(6, 5, 6)
	if width == 2 {
		offset = c.to(12, 10, 3) | c.to(5, 5, 6) | c.to(6, 6, 2)
	}
	if op < 4 {
		return formatI(load, width, r, base, offset)
	}
	return formatS(store, width, base, r, offset)
}

func expandNarrowAccess(c encoding) encoding {
	base, r, offset := c.upperRegister(), c.lowerRegister(), c.to(5, 5, 1)|c.to(6, 6, 0)
	switch op := c.bits(12, 10); {
	case op == 0:
		return formatI(opLoad, 4, r, base, offset)
	case op == 1:
		return formatI(opLoad, 5-4*c.bits(6, 6), r, base, offset&2)
	case op == 2 || op == 3 && offset&1 == 0:
		return formatS(opStore, op-2, base, r, offset)
	}
	return reserved
}

func (v variant) expandConstant(c encoding) encoding {
	rd, constant := c.bits(11, 7), c.smallConstant()
	switch op := c.bits(15, 13); {
	case op == 0:
		return formatI(opConstant, 0, rd, rd, constant)
	case op == 1 && v.word == 8:
		return formatI(opConstant32, 0, rd, rd, constant)
	case op == 1 || op == 5:
		offset := c.sign(12, 11) | c.to(8, 8, 10) | c.to(10, 9, 8) | c.to(6, 6, 7) |
			c.to(7, 7, 6) | c.to(2, 2, 5) | c.to(11, 11, 4) | c.to(5, 3, 1)
		return formatJ([2]uint32{ra, zero}[op>>2], offset)
	case op == 2:
		return formatI(opConstant, 0, rd, zero, constant)
	case op == 3 && constant == 0:
		return reserved
	case op == 3 && rd == sp:
		return formatI(opConstant, 0, sp, sp, c.sign(12, 9)|c.to(4, 3, 7)|c.to(5, 5, 6)|c.to(2, 2, 5)|c.to(6, 6, 4))
	case op == 3:
		return encoding(constant<<12) | encoding(rd<<7|opLUI)
	case op == 4:
		return v.expandArithmetic(c)
	default:
		return formatB(op-6, c.upperRegister(), c.sign(12, 8)|c.to(6, 5, 6)|c.to(2, 2, 5)|c.to(11, 10, 3)|c.to(4, 3, 1))
	}
}

func (v variant) expandArithmetic(c encoding) encoding {
	rd, rs2 := c.upperRegister(), c.lowerRegister()
	switch op := c.bits(11, 10); op {
	case 0, 1:
		return formatI(opConstant, 5, rd, rd, int64(op)<<10|c.smallConstant()&63)
	case 2:
		return formatI(opConstant, 7, rd, rd, c.smallConstant())
	}
	switch op := c.bits(12, 12)<<2 | c.bits(6, 5); op {
	case 0:
		return formatR(opRegister, 0, 0x20, rd, rd, rs2)
	case 1, 2, 3:
		return formatR(opRegister, [4]uint32{1: 4, 6, 7}[op], 0, rd, rd, rs2)
	case 4:
		return formatR(opRegister32, 0, 0x20, rd, rd, rs2)
	case 5:
		return formatR(opRegister32, 0, 0, rd, rd, rs2)
	case 6:
		return formatR(opRegister, 0, 1, rd, rd, rs2)
	}
	return v.expandUnary(c.bits(4, 2), rd)
}

func (v variant) expandUnary(op, rd uint32) encoding {
	switch {
	case op == 0: // zext.b
		return formatI(opConstant, 7, rd, rd, 0xff)
	case op == 1 || op == 3: // sext.b, sext.h
		return formatI(opConstant, 1, rd, rd, 0x604|int64(op>>1))
	case op == 2 && v.word == 4: // zext.h
		return formatR(opRegister, 4, 4, rd, rd, zero)
	case op == 2:
		return formatR(opRegister32, 4, 4, rd, rd, zero)
	case op == 4: // zext.w
		return formatR(opRegister32, 0, 4, rd, rd, zero)
	case op == 5: // not
		return formatI(opConstant, 4, rd, rd, -1)
	}
	return reserved
}

func (v variant) expandStack(c encoding) encoding {
	rd, rs2 := c.bits(11, 7), c.bits(6, 2)
	load, store, width := v.access(c)
	switch op := c.bits(15, 13); {
	case op == 0:
		return formatI(opConstant, 1, rd, rd, c.smallConstant()&63)
	case op < 4 && width == 2:
		return formatI(load, width, rd, sp, c.to(3, 2, 6)|c.to(12, 12, 5)|c.to(6, 4, 2))
	case op < 4:
		return formatI(load, width, rd, sp, c.to(4, 2, 6)|c.to(12, 12, 5)|c.to(6, 5, 3))
	case op > 4 && width == 2:
		return formatS(store, width, sp, rs2, c.to(8, 7, 6)|c.to(12, 9, 2))
	case op > 4:
		return formatS(store, width, sp, rs2, c.to(9, 7, 6)|c.to(12, 10, 3))
	}
	switch second := c.bits(12, 12); {
	case rs2 != zero && second == 0: // mv
		return formatI(opConstant, 0, rd, rs2, 0)
	case rs2 != zero:
		return formatR(opRegister, 0, 0, rd, rd, rs2)
	case rd != zero:
		return formatI(opJALR, 0, [2]uint32{zero, ra}[second], rd, 0)
	case second == 1:
		return ebreak
	}
	return reserved
}
