package thumb

import (
	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

// control decodes the 32-bit branches, and the system instructions among them.
func (d *decoder) control(w arm.Word) {
	switch links, far := w.Bit(14), w.Bit(12); {
	case links && far:
		d.Branch("bl", isa.Call, d.Here+farOffset(w))
	case far:
		d.Branch("b", isa.Jump, d.Here+farOffset(w))
	case links && w.Bit(0):
		d.loop(w)
	case links:
		d.Branch("blx", isa.Call, d.Here&^3+farOffset(w))
	case w.Bits(25, 23) == 7:
		d.system(w)
	default:
		offset := w.Bits(26, 26)<<20 | w.Bits(11, 11)<<19 | w.Bits(13, 13)<<18 | w.Bits(21, 16)<<12 | w.Bits(10, 0)<<1
		d.When(w.Reg(22))
		d.Branch("b", isa.Jump, d.Here+arm.Signed(offset, 21))
	}
}

func farOffset(w arm.Word) uint32 {
	offset := w.Bits(26, 26)<<24 | w.Bits(13, 13)<<23 | w.Bits(11, 11)<<22 | w.Bits(25, 16)<<12 | w.Bits(10, 0)<<1
	if !w.Bit(26) {
		offset ^= 3 << 22
	}
	return arm.Signed(offset, 25)
}

// loop decodes the low-overhead loops of v8.1-M, which count in lr.
func (d *decoder) loop(w arm.Word) {
	op, rn, distance := w.Bits(22, 20), w.Reg(16), w.Bits(10, 1)<<2|w.Bits(11, 11)<<1
	name := [2]string{"wls", "dls"}[w.Bits(13, 13)]
	switch {
	case w.Bits(26, 23) != 0:
		d.SayRaw("bf", w) // only a hint, as the branch that it foretells follows
		return
	case w.Bit(13) && w.Bit(11):
		d.Say("vctp", "R", rn)
		return
	case w.Bit(13) && rn == arm.PC:
		d.Say("lctp", "")
		return
	case rn == arm.PC && op == 2:
		d.Branch("le", isa.Jump, d.Here-distance)
		return
	case rn == arm.PC:
		d.Say([2]string{"le", "letp"}[op&1], "lr, ")
		d.If = isa.Test{Cond: isa.Sometimes, Size: 4, A: d.Read(arm.LR), B: isa.K(0)}
		d.Clobber(arm.LR)
		d.Go(isa.Jump, d.Here-distance)
		return
	case op < 4:
		d.Suffix([4]string{"tp.8", "tp.16", "tp.32", "tp.64"}[op])
	}
	d.Say(name, "lr, R", rn)
	if w.Bit(13) {
		d.Move(arm.LR, d.Read(rn))
		return
	}
	// wls sets lr where it does not jump, which the model cannot say. The loop's
	// le clobbers lr on its way back, so that lr is unknown in the whole loop.
	d.If = isa.Test{Cond: isa.Equal, Size: 4, A: d.Read(rn), B: isa.K(0)}
	d.SayMore(", ")
	d.Go(isa.Jump, d.Here+distance)
}
