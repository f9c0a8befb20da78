package a32

import (
	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

func address(w arm.Word, offset arm.Second) arm.Address {
	return arm.Address{Base: w.Reg(16), Offset: offset, Down: !w.Bit(23), Indexing: arm.Index(w.Bit(24), w.Bit(21))}
}

func wideOffset(w arm.Word) arm.Second {
	if w.Bit(25) {
		return shifted(w)
	}
	return arm.Constant(w.Bits(11, 0))
}

func (d *decoder) transfer(w arm.Word, access arm.Access, offset arm.Second) {
	d.Transfer(access, w.Reg(12), address(w, offset))
	if !w.Bit(24) && w.Bit(21) {
		d.Unprivileged()
	}
}

func (d *decoder) wordOrByte(w arm.Word) {
	d.transfer(w, arm.Access{Load: w.Bit(20), Size: [2]uint8{4, 1}[w.Bits(22, 22)]}, wideOffset(w))
}

// otherSizes decodes the loads and stores of halfwords, signed bytes and pairs.
func (d *decoder) otherSizes(w arm.Word) {
	offset := arm.Register(w.Reg(0))
	if w.Bit(22) {
		offset = arm.Constant(w.Reg(8)<<4 | w.Reg(0))
	}
	switch rt := w.Reg(12); {
	case w.Bit(20) || !w.Bit(6):
		d.transfer(w, arm.Access{Load: w.Bit(20), Size: 1 << w.Bits(5, 5), Signed: w.Bit(6)}, offset)
	case rt&1 != 0:
		d.Invalid()
	default:
		d.TransferPair(!w.Bit(5), rt, rt+1, address(w, offset))
	}
}

func (d *decoder) synchronize(w arm.Word) {
	base := w.Reg(16)
	if !w.Bit(23) { // swp
		d.Spoil(d.At(base, 0), [2]uint32{4, 1}[w.Bits(22, 22)])
		d.opaque(w, w.Reg(12))
		return
	}
	s := arm.Synchronized{
		Access:    arm.Access{Load: w.Bit(20), Size: [4]uint8{4, 8, 1, 2}[w.Bits(22, 21)]},
		Exclusive: w.Bit(9), Ordered: !w.Bit(8),
		Status: w.Reg(12), Rt: w.Reg(0),
	}
	if s.Load {
		s.Rt = w.Reg(12)
	}
	s.Rt2 = s.Rt | 1
	d.Synchronize(s, arm.Plus(base, 0))
}

func block(w arm.Word) arm.Block {
	return arm.Block{Base: w.Reg(16), Down: !w.Bit(23), Before: w.Bit(24), WriteBack: w.Bit(21)}
}

func (d *decoder) multiple(w arm.Word) {
	load, first := w.Bit(20), len(d.Ops)
	d.Multiple(load, block(w), w.Bits(15, 0))
	if !w.Bit(22) {
		return
	}
	d.SayMore("^")
	if load && w.Bit(arm.PC) {
		d.LeaveException()
		return
	}
	// These are the user's registers, which from r8 up may not be the present mode's.
	moved := d.Ops[first:]
	for i, op := range moved {
		if op.Kind == isa.Load && op.Dst >= 8 {
			moved[i].Kind = isa.Clobber
		} else if op.Kind == isa.Store && op.B.Reg >= 8 {
			moved[i].Kind = isa.Spoil
		}
	}
}
