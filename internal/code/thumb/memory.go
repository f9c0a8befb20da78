package thumb

import (
	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

// single decodes the 32-bit loads and stores of one register.
func (d *decoder) single(w arm.Word) {
	access := arm.Access{Load: w.Bit(20), Size: 1 << w.Bits(22, 21), Signed: w.Bit(24)}
	if access.Signed && !access.Load {
		d.Elements(w)
		return
	}
	rt, a := w.Reg(12), arm.Plus(w.Reg(16), w.Bits(11, 0))
	switch {
	case access.Size == 8 || access.Size == 4 && access.Signed || a.Base == arm.PC && !access.Load:
		d.Invalid()
		return
	case a.Base == arm.PC || w.Bit(23):
		a.Down = !w.Bit(23)
	case w.Bits(11, 6) == 0:
		a.Offset = arm.Shifted(w.Reg(0), arm.LSL, w.Bits(5, 4))
	case w.Bit(11) && (w.Bit(10) || w.Bit(8)):
		a.Offset, a.Down, a.Indexing = arm.Constant(w.Bits(7, 0)), !w.Bit(9), arm.Index(w.Bit(10), w.Bit(8))
	default:
		d.Invalid()
	}
	switch {
	case !access.Load || rt != arm.PC || access.Size == 4:
		d.Transfer(access, rt, a)
		if a.Base != arm.PC && !w.Bit(23) && w.Reg(8) == 14 {
			d.Unprivileged()
		}
	case a.Indexing != arm.Offset:
		d.Invalid()
	case access.Signed:
		d.Preload("pli", a)
	default:
		d.Preload([2]string{"pld", "pldw"}[access.Size/2], a)
	}
}

func (d *decoder) multiple(w arm.Word) {
	load, down, list := w.Bit(20), !w.Bit(23), w.Bits(15, 0)
	block := arm.Block{Base: w.Reg(16), Down: down, Before: down, WriteBack: w.Bit(21)}
	switch ofException := w.Bit(24) == w.Bit(23); {
	case ofException && load:
		d.RestoreReturn(block)
	case ofException:
		d.SaveReturn(block, w.Bits(4, 0))
	case w>>16 == 0xe89f:
		d.clearMultiple(list)
	default:
		d.Multiple(load, block, list)
	}
}

// clearMultiple is clrm, whose highest bit stands for the flags.
func (d *decoder) clearMultiple(list uint32) {
	d.Say("clrm", "L", list&^(1<<arm.PC))
	for r := range uint32(arm.PC) {
		if list>>r&1 != 0 {
			d.Move(r, isa.K(0))
		}
	}
	if list>>arm.PC != 0 {
		d.SayWord(", APSR")
		d.SpoilFlags()
	}
}

func (d *decoder) pairOrExclusive(w arm.Word) {
	load, rn, rt, rt2, offset := w.Bit(20), w.Reg(16), w.Reg(12), w.Reg(8), w.Bits(7, 0)*4
	switch minor := w.Reg(4); {
	case w == 0xe97fe97f:
		d.Say("sg", "")
		d.Clobber(arm.LR) // its lowest bit then tells the caller's security state
	case w.Bit(24) || w.Bit(21):
		a := arm.Address{Base: rn, Offset: arm.Constant(offset), Down: !w.Bit(23), Indexing: arm.Index(w.Bit(24), w.Bit(21))}
		d.TransferPair(load, rt, rt2, a)
	case !w.Bit(23) && !load && rt == arm.PC:
		d.Say([4]string{"tt", "ttt", "tta", "ttat"}[w.Bits(7, 6)], "R, R", rt2, rn)
		d.Clobber(rt2)
	case !w.Bit(23):
		word := arm.Access{Load: load, Size: 4}
		d.Synchronize(arm.Synchronized{Access: word, Exclusive: true, Status: rt2, Rt: rt}, arm.Plus(rn, offset))
	case load && minor < 2:
		d.tableBranch(rn, w.Reg(0), minor)
	case minor < 4 || minor == 6 || minor == 11:
		d.Invalid()
	default:
		d.Synchronize(arm.Synchronized{
			Access:    arm.Access{Load: load, Size: 1 << (minor & 3)},
			Exclusive: w.Bit(6), Ordered: w.Bit(7),
			Status: w.Reg(0), Rt: rt, Rt2: rt2,
		}, arm.Plus(rn, 0))
	}
}

// tableBranch is tbb with a scale of 0, and tbh with 1.
func (d *decoder) tableBranch(rn, rm, scale uint32) {
	index := d.Read(rm)
	if scale == 0 {
		d.Say("tbb", "[R, R]", rn, rm)
	} else {
		d.Say("tbh", "[R, R, lsl #1]", rn, rm)
		index = d.Emit(isa.ShiftLeft, isa.Temp, index, isa.K(1))
	}
	entry := d.Emit(isa.Add, isa.Temp, d.Read(rn), index)
	d.Ops = append(d.Ops, isa.Op{Kind: isa.Load, Dst: isa.Temp, Size: 1 << scale, A: entry, B: isa.K(0)})
	distance := d.Emit(isa.ShiftLeft, isa.Temp, isa.R(isa.Temp), isa.K(1))
	d.Emit(isa.Add, d.Dst(arm.PC), distance, d.Read(arm.PC))
}
