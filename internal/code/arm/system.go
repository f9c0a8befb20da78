package arm

import "zpost/internal/code/isa"

var hints = [...]string{
	"nop", "yield", "wfe", "wfi", "sev", "sevl",
	0x0d: "pacbti", 0x0f: "bti", 0x10: "esb", 0x14: "csdb", 0x1d: "pac", 0x2d: "aut",
}

// Hint is nop, wfi or one of their kin.
func (b *Builder) Hint(number uint32) {
	if int(number) >= len(hints) || hints[number] == "" {
		b.Say("nop", "{U}", number)
		return
	}
	b.Say(hints[number], "")
	if number&15 == 13 {
		b.SayMore("ip, lr, sp")
	}
	if number == 0x0d || number == 0x1d {
		b.Clobber(IP)
	}
}

// Barrier is dsb, dmb, isb, sb or clrex.
func (b *Builder) Barrier(op, option uint32) {
	name := [16]string{1: "clrex", "clrex", 4: "dsb", "dmb", "isb", "sb"}[op]
	switch domain := [16]string{2: "oshst", "osh", 6: "unst", "un", 10: "ishst", "ish", 14: "st", "sy"}[option]; {
	case name == "":
		b.Invalid()
	case op <= 2 || op == 7:
		b.Say(name, "")
	case domain == "":
		b.Say(name, "#U", option)
	default:
		b.Say(name, domain)
	}
}

// MaskInterrupts is cpsid or cpsie.
func (b *Builder) MaskInterrupts(disable bool, which uint32) {
	name := "cpsie"
	if disable {
		name = "cpsid"
	}
	b.Say(name, [8]string{"", "f", "i", "if", "a", "af", "ai", "aif"}[which])
}

// ChangeState is the 32-bit cps. From the top, the bits of how say that masks
// change, that they are set, and that the mode changes.
func (b *Builder) ChangeState(how, masks, mode uint32) {
	format := ", #U"
	if how&4 != 0 {
		b.MaskInterrupts(how&2 != 0, masks)
	} else {
		b.Say("cps", "")
		format = "#U"
	}
	if how&1 != 0 {
		b.SayMore(format, mode)
		b.changeMode()
	}
}

// changeMode clobbers the registers that some processor mode has its own of.
func (b *Builder) changeMode() { b.Clobber(8, 9, 10, FP, IP, SP, LR) }

// WriteStatus is msr on the fields in mask of the status register, or of the saved
// one. It follows the register's name in the text.
func (b *Builder) WriteStatus(saved bool, mask uint32) {
	b.SayWord("_")
	for i, field := range [4]string{"f", "s", "x", "c"} {
		if mask<<i&8 != 0 {
			b.SayWord(field)
		}
	}
	if saved {
		return
	}
	if mask&8 != 0 {
		b.SpoilFlags()
	}
	if mask&1 != 0 {
		b.changeMode()
	}
}

// SaveReturn is srs, which stores on the stack of a mode that may be the present one.
func (b *Builder) SaveReturn(k Block, mode uint32) {
	k.Base = SP
	b.sayBlock("srs", k)
	b.SayMore(", #U", mode)
	start, step := k.span(8)
	b.Spoil(b.At(SP, start), 8)
	if k.WriteBack {
		b.Emit(isa.Add, isa.Temp, b.Read(SP), K(step))
		b.Ops = append(b.Ops, isa.Op{Kind: isa.Select, Dst: SP, Size: 4, Cond: isa.Sometimes, A: isa.R(isa.Temp), B: b.Read(SP)})
	}
}

// RestoreReturn is rfe.
func (b *Builder) RestoreReturn(k Block) {
	b.sayBlock("rfe", k)
	start, step := k.span(8)
	b.access(Access{Load: true, Size: 4}, PC, b.At(k.Base, start))
	if k.WriteBack {
		b.Advance(k.Base, step)
	}
	b.LeaveException()
}

// LeaveException makes a jump a return that also restores the status register.
func (b *Builder) LeaveException() {
	b.SpoilFlags()
	b.Flow = isa.Return
}
