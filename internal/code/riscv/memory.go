package riscv

import "zpost/internal/code/isa"

// unbounded is the size of a store whose size the instruction does not tell.
const unbounded = 255

func (d *decoder) load(e encoding) {
	size, unsigned := uint8(1)<<(e.funct3()&3), e.funct3() >= 4
	if size > d.word || size == d.word && unsigned {
		d.invalid()
	}
	d.sized(isa.Load, e.rd(), size, !unsigned && size < d.word, plus(e.rs1(), e.constant()), isa.K(0))
}

func (d *decoder) store(e encoding) {
	size := uint8(1) << e.funct3()
	if size > d.word {
		d.invalid()
	}
	d.sized(isa.Store, isa.None, size, false, plus(e.rs1(), e.storeOffset()), read(e.rs2()))
}

func (d *decoder) spoil(at isa.Operand, size uint8) {
	d.sized(isa.Spoil, isa.None, size, false, at, isa.K(0))
}

func (d *decoder) storeFloat(e encoding) {
	if width := e.funct3(); width >= 1 && width <= 4 {
		d.spoil(plus(e.rs1(), e.storeOffset()), 1<<width)
	} else { // a vector
		d.spoil(read(e.rs1()), unbounded)
	}
}

func (d *decoder) fence(e encoding) {
	if e.funct3() == 2 && e.constant() == 4 { // cbo.zero, on the cache block around the address
		d.spoil(plus(e.rs1(), -unbounded/2), unbounded)
	}
}

// atomicKinds has the atomic operations that the model can tell the result of.
var atomicKinds = [32]isa.Kind{0: isa.Add, 1: isa.Move, 4: isa.Xor, 8: isa.Or, 12: isa.And}

func (d *decoder) atomic(e encoding) {
	const loadReserved, storeConditional, compareAndSwap = 2, 3, 5
	op, size, at, rd := e.bits(31, 27), uint8(1)<<e.funct3(), read(e.rs1()), e.rd()
	switch {
	case op == compareAndSwap && size == 2*d.word && rd != zero:
		d.spoil(at, size)
		d.clobber(rd)
		d.clobber(rd | 1)
	case size > d.word:
		d.invalid()
	case op == loadReserved:
		d.sized(isa.Load, rd, size, size < d.word, at, isa.K(0))
	case op == storeConditional:
		d.spoil(at, size)
		d.clobber(rd)
	default:
		old := d.sized(isa.Load, isa.Temp, size, size < d.word, at, isa.K(0))
		d.sized(isa.Store, isa.None, size, false, at, d.emit(atomicKinds[op], isa.Temp2, read(e.rs2()), old))
		d.move(rd, old)
	}
}
