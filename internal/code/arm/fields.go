package arm

import "zpost/internal/code/isa"

// Extension is a way to widen a part of a register. They are in 32-bit Thumb's order.
type Extension uint8

// The extensions, by their mnemonics.
const (
	SXTH Extension = iota
	UXTH
	SXTB16
	UXTB16
	SXTB
	UXTB
)

// Extend widens a part of rm, after a rotation. It adds rn unless that is PC.
func (b *Builder) Extend(how Extension, rd, rn, rm, rotation uint32) {
	signed := how&1 == 0
	if rn == PC {
		b.Say([2]string{"sxt", "uxt"}[how&1], "R, R", rd, rm)
	} else {
		b.Say([2]string{"sxta", "uxta"}[how&1], "R, R, R", rd, rn, rm)
	}
	b.Suffix([3]string{"h", "b16", "b"}[how/2])
	value := b.Read(rm)
	if rotation != 0 {
		b.SayMore(", ror #U", rotation)
		value = b.second(Shifted(rm, ROR, rotation))
	}
	switch size := [3]uint8{2, 0, 1}[how/2]; {
	case size == 0:
		b.Clobber(rd)
	case rn == PC:
		b.sized(isa.Extend, b.Dst(rd), size, signed, value, K(0))
	default:
		b.sized(isa.Extend, isa.Temp, size, signed, value, K(0))
		b.Emit(isa.Add, b.Dst(rd), b.Read(rn), isa.R(isa.Temp))
	}
}

func ones(width uint32) uint32 { return 1<<width - 1 }

// Extract is ubfx or sbfx.
func (b *Builder) Extract(signed bool, rd, rn, low, width uint32) {
	const format = "R, R, #U, #U"
	switch {
	case low+width > 32:
		b.Invalid()
	case signed:
		b.Say("sbfx", format, rd, rn, low, width)
		top := b.Emit(isa.ShiftLeft, isa.Temp, b.Read(rn), K(32-low-width))
		b.sized(isa.ShiftRight, b.Dst(rd), 4, true, top, K(32-width))
	default:
		b.Say("ubfx", format, rd, rn, low, width)
		b.Emit(isa.And, b.Dst(rd), b.second(lowered(rn, low)), K(ones(width)))
	}
}

// lowered is a register that is shifted to the right, perhaps by nothing.
func lowered(r, amount uint32) Second {
	if amount == 0 {
		return Register(r)
	}
	return Shifted(r, LSR, amount)
}

// Insert is bfi, or bfc if rn is PC.
func (b *Builder) Insert(rd, rn, low, high uint32) {
	if high < low {
		b.Invalid()
		return
	}
	width := high - low + 1
	mask := ones(width) << low
	if rn == PC {
		b.Say("bfc", "R, #U, #U", rd, low, width)
		b.Emit(isa.And, b.Dst(rd), b.Read(rd), K(^mask))
		return
	}
	b.Say("bfi", "R, R, #U, #U", rd, rn, low, width)
	field := b.Emit(isa.And, isa.Temp2, b.second(Shifted(rn, LSL, low)), K(mask))
	b.Emit(isa.Or, b.Dst(rd), b.Emit(isa.And, isa.Temp, b.Read(rd), K(^mask)), field)
}

// LeadingZeros is clz.
func (b *Builder) LeadingZeros(rd, rm uint32) {
	b.Say("clz", "R, R", rd, rm)
	b.Emit(isa.LeadingZeros, b.Dst(rd), b.Read(rm), K(0))
}
