package arm

// Coprocessor decodes the instructions of floating point and of other coprocessors,
// whose low 28 bits are the same in Thumb and A32.
func (b *Builder) Coprocessor(w Word) {
	number, toCore := w.Reg(8), w.Bit(20)
	floating := number >= 9 && number <= 11
	switch {
	case number == 8 || number == 12 || number == 13: // complex numbers and dot products
		b.SayRaw("vector", w)
	case w.Bits(25, 21) == 2:
		b.moveCore(w, floating, [2]string{"mcrr", "mrrc"})
		b.SayMore(", R", w.Reg(16))
		if toCore {
			b.Clobber(w.Reg(12), w.Reg(16))
		}
	case !w.Bit(25):
		b.coprocessorMemory(w, floating)
	case w.Bit(4):
		b.moveCore(w, floating, [2]string{"mcr", "mrc"})
		if toCore && w.Reg(12) == PC {
			b.SpoilFlags()
		} else if toCore {
			b.Clobber(w.Reg(12))
		}
	case floating:
		b.SayRaw("vfp", w)
	default:
		b.SayRaw("cdp", w)
	}
}

// moveCore spells a move to or from a general register.
func (b *Builder) moveCore(w Word, floating bool, names [2]string) {
	if floating && w.Bits(25, 21) == 0x17 && w.Reg(8) == 10 {
		names = [2]string{"vmsr", "vmrs"}
	} else if floating {
		names = [2]string{"vmov", "vmov"}
	}
	b.SayRaw(names[w.Bits(20, 20)], w)
	b.SayMore(", R", w.Reg(12))
}

func (b *Builder) coprocessorMemory(w Word, floating bool) {
	before, up, writeBack, load := w.Bit(24), w.Bit(23), w.Bit(21), w.Bits(20, 20)
	a := Address{Base: w.Reg(16), Offset: Constant(w.Bits(7, 0) * 4), Down: !up, Indexing: Index(before, writeBack)}
	size := a.Offset.value
	if !before && !writeBack {
		a = Plus(a.Base, 0)
	}
	names := [2]string{"vstm", "vldm"}
	switch {
	case !before && !up && !writeBack:
		b.Invalid()
	case !floating:
		names, size = [2]string{"stc", "ldc"}, 64 // the coprocessor decides; this is the most
	case !before && !up:
		names, a, size = [2]string{"vlstm", "vlldm"}, Plus(a.Base, 0), 0x88
	case before && !writeBack:
		names, size = [2]string{"vstr", "vldr"}, 2<<(w.Reg(8)-9)
		if size == 2 {
			a.Offset.value /= 2
		}
	case a.Base == SP && writeBack && up == (load == 1):
		names = [2]string{"vpush", "vpop"}
	}
	b.VectorTransfer(names[load], w, load == 1, a, size)
}

// VectorTransfer loads or stores registers that the model does not have.
func (b *Builder) VectorTransfer(name string, w Word, load bool, a Address, size uint32) {
	b.SayRaw(name, w)
	b.SayMore(", ")
	at, step := b.begin(a)
	if !load {
		b.Spoil(at, size)
	}
	b.finish(a, step)
}

// Elements decodes vld1 to vld4 and vst1 to vst4 of Advanced SIMD.
func (b *Builder) Elements(w Word) {
	size := 8 * [16]uint32{4, 4, 4, 4, 3, 3, 3, 1, 2, 2, 2}[w.Reg(8)]
	if w.Bit(23) { // one lane, or one element for all lanes
		scale := w.Bits(11, 10)
		if scale == 3 {
			scale = min(w.Bits(7, 6), 2)
		}
		size = (w.Bits(9, 8) + 1) << scale
	}
	if size == 0 {
		b.Invalid()
	}
	a := Address{Base: w.Reg(16), Offset: Register(w.Reg(0)), Indexing: After}
	switch w.Reg(0) {
	case PC:
		a = Plus(a.Base, 0)
	case SP:
		a.Offset = Constant(size)
	}
	b.VectorTransfer([2]string{"vst", "vld"}[w.Bits(21, 21)], w, w.Bit(21), a, size)
}
