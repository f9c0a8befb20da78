package riscv

import "zpost/internal/code/isa"

// The instructions of Zcmp that save or restore registers, by bits 12 to 8.
const (
	push          = 0x18
	pop           = 0x1a
	popReturnZero = 0x1c
	popReturn     = 0x1e
)

// frameRegisters are ra and s0 to s11, of which a frame holds the first few.
var frameRegisters = [13]isa.Reg{ra, 8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27}

// frame gives the registers of a push or a pop, and by how much it moves the stack pointer.
func (v variant) frame(c encoding) (registers []isa.Reg, size int64) {
	count := int(c.bits(7, 4)) - 3
	if count == 12 { // s10 never goes without s11
		count++
	}
	count = max(count, 0)
	return frameRegisters[:count], (int64(count)*int64(v.word)+15)&^15 + c.to(3, 2, 4)
}

// movedPair gives the two saved registers of cm.mvsa01 and cm.mva01s.
func movedPair(c encoding) (first, second isa.Reg) {
	return frameRegisters[1+c.bits(9, 7)], frameRegisters[1+c.bits(4, 2)]
}

// sequence decodes Zcmp and Zcmt, each of whose instructions stands for several.
func (d *decoder) sequence(c encoding) {
	switch first, second := movedPair(c); {
	case c.bits(12, 10) == 0: // through a table that a control register points to
		link := isa.Reg(zero)
		if c.bits(9, 2) >= 32 {
			link = ra
		}
		d.jump(link, d.clobber(isa.Temp))
	case c&0x1c60 == 0x0c20:
		d.move(first, read(a0))
		d.move(second, read(a1))
	case c&0x1c60 == 0x0c60:
		d.move(a0, isa.R(first))
		d.move(a1, isa.R(second))
	case c&0x1900 == 0x1800 && c.bits(7, 4) >= 4:
		d.pushOrPop(c)
	default:
		d.invalid()
	}
}

func (d *decoder) pushOrPop(c encoding) {
	op := c.bits(12, 8)
	registers, size := d.frame(c)
	if op == push {
		d.emit(isa.Add, sp, read(sp), isa.K(-size))
	}
	for i, r := range registers {
		at := plus(sp, size-int64(len(registers)-i)*int64(d.word))
		if op == push {
			d.emit(isa.Store, isa.None, at, isa.R(r))
		} else {
			d.emit(isa.Load, r, at, isa.K(0))
		}
	}
	if op == popReturnZero {
		d.move(a0, isa.K(0))
	}
	if op != push {
		d.emit(isa.Add, sp, read(sp), isa.K(size))
	}
	if op > pop {
		d.Flow, d.Target = isa.Return, read(ra)
	}
}
