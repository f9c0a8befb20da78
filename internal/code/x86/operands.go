package x86

import (
	"golang.org/x/arch/x86/x86asm"

	"zpost/internal/code/isa"
)

// index is a general register as the instructions number it.
type index uint8

const (
	ax index = iota
	cx
	dx
	bx
	sp
	bp
	si
	di
)

// number is a register's number in DWARF.
func (w width) number(i index) isa.Reg {
	if w == 8 && i < 8 {
		return [8]isa.Reg{0, 2, 1, 3, 7, 6, 4, 5}[i]
	}
	return isa.Reg(i)
}

// part is some bytes of a general register. Its size is 0 for any other operand.
type part struct {
	reg  isa.Reg
	size uint8
	high bool // as AH is
}

func (w width) partOf(r x86asm.Reg) part {
	switch {
	case r < x86asm.AL || r > x86asm.R15:
		return part{}
	case r >= x86asm.AX:
		n := r - x86asm.AX
		return part{reg: w.number(index(n % 16)), size: 2 << (n / 16)}
	case r >= x86asm.AH:
		return part{w.number(index(r - x86asm.AH)), 1, r <= x86asm.BH}
	}
	return part{reg: w.number(index(r - x86asm.AL)), size: 1}
}

func (d *decoder) register(n int) part {
	r, _ := d.in.Args[n].(x86asm.Reg)
	return d.word.partOf(r)
}

func (d *decoder) inMemory(n int) bool {
	_, is := d.in.Args[n].(x86asm.Mem)
	return is
}

// sizeOf is 0 for an operand that is neither in memory nor a general register.
func (d *decoder) sizeOf(n int) uint8 {
	switch {
	case !d.inMemory(n):
		return d.register(n).size
	case d.in.MemBytes == 0: // a move between the accumulator and a fixed address
		return d.register(n ^ 1).size
	}
	return uint8(d.in.MemBytes)
}

// offset is the address that an operand spells, without its segment. It may use Temp.
func (d *decoder) offset(m x86asm.Mem) isa.Operand {
	at := isa.K(int64(int32(m.Disp)))
	if d.in.Opcode>>26 == 0xa0>>2 { // only these hold a whole address
		at.Add = m.Disp
	}
	if base := d.word.partOf(m.Base); base.size != 0 {
		at.Reg = base.reg
	} else if m.Base != 0 {
		at.Add += d.next
	}
	switch scaled := d.word.partOf(m.Index); {
	case m.Index == 0:
	case scaled.size == 0: // a vector
		at = d.compute(isa.Add, isa.Temp, at, d.clobber(isa.Temp))
	default:
		value := isa.R(scaled.reg)
		if m.Scale > 1 {
			value = d.compute(isa.ShiftLeft, isa.Temp, value, isa.K(int64(min(m.Scale/2, 3))))
		}
		if at.Reg != isa.None {
			value = d.compute(isa.Add, isa.Temp, isa.R(at.Reg), value)
		}
		at.Reg = value.Reg
	}
	if size := uint8(d.in.AddrSize / 8); size != 0 && size < uint8(d.word) {
		return d.sized(isa.Extend, isa.Temp, at, size, false)
	}
	return at
}

// address is where an operand lies in memory. Of the segments, only FS and GS start elsewhere than at 0.
func (d *decoder) address(n int) isa.Operand {
	m, _ := d.in.Args[n].(x86asm.Mem)
	if m.Segment == x86asm.FS || m.Segment == x86asm.GS {
		return d.clobber(isa.Temp)
	}
	return d.offset(m)
}

// value reads an operand, into scratch if need be. Bits above its size may be anything.
func (d *decoder) value(n int, scratch isa.Reg) isa.Operand {
	if constant, is := d.in.Args[n].(x86asm.Imm); is {
		return isa.K(int64(constant))
	}
	switch p := d.register(n); {
	case d.inMemory(n):
		return d.sized(isa.Load, scratch, d.address(n), d.sizeOf(n), false)
	case p.high:
		return d.compute(isa.ShiftRight, scratch, isa.R(p.reg), isa.K(8))
	case p.size != 0:
		return isa.R(p.reg)
	}
	return d.clobber(scratch)
}

// set writes a part of a register. Four bytes clear the rest, and fewer leave it.
func (d *decoder) set(p part, value isa.Operand) {
	mask := int64(1)<<(8*p.size) - 1
	switch {
	case p.size == 0:
	case p.size >= uint8(d.word):
		d.move(p.reg, value)
	case p.size == 4 && value.Reg == isa.None:
		d.move(p.reg, isa.K(value.Add&mask))
	case p.size == 4:
		d.sized(isa.Extend, p.reg, value, 4, false)
	default:
		value = d.compute(isa.And, isa.Temp2, value, isa.K(mask))
		if p.high {
			value, mask = d.compute(isa.ShiftLeft, isa.Temp2, value, isa.K(8)), mask<<8
		}
		d.compute(isa.Or, p.reg, d.compute(isa.And, p.reg, isa.R(p.reg), isa.K(^mask)), value)
	}
}

// assign writes the first operand. The value must not be in Temp.
func (d *decoder) assign(value isa.Operand) {
	if d.inMemory(0) {
		d.effect(isa.Store, d.sizeOf(0), d.address(0), value)
	} else {
		d.set(d.register(0), value)
	}
}
