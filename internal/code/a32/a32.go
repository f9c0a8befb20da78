// Package a32 decodes the 32-bit instruction set of Arm's A and R profiles.
package a32

import (
	"encoding/binary"
	"math/bits"

	"golang.org/x/arch/arm/armasm"

	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

// Machine is A32 with its words in the given order. Code of a BE8 image is little-endian.
func Machine(order binary.ByteOrder) *isa.Machine {
	big := arm.IsBigEndian(order)
	m := arm.Machine("A32", 4)
	m.Decode = func(code []byte, pc uint64, _ isa.State, ops []isa.Op) isa.Instruction {
		if len(code) < 4 {
			return isa.Instruction{}
		}
		var d decoder
		d.Ops = ops
		d.decode(fetch(code, big), pc)
		return d.Done()
	}
	m.Text = func(code []byte, pc uint64, _ isa.State) string {
		if len(code) < 4 {
			return ""
		}
		return text(fetch(code, big), pc)
	}
	return m
}

func fetch(code []byte, big bool) arm.Word {
	w := binary.LittleEndian.Uint32(code)
	if big {
		w = bits.ReverseBytes32(w)
	}
	return arm.Word(w)
}

// text is the decoder's own where that has a name for the instruction, as x/arch
// lacks the system instructions and gives a branch no address.
func text(w arm.Word, pc uint64) string {
	var d decoder
	d.Spelling = true
	d.decode(w, pc)
	if d.Size == 0 || !d.IsRaw() {
		return d.Text()
	}
	if in, err := armasm.Decode(binary.LittleEndian.AppendUint32(nil, uint32(w)), armasm.ModeARM); err == nil {
		return armasm.GNUSyntax(in)
	}
	return d.Text()
}

type decoder struct{ arm.Builder }

func (d *decoder) decode(w arm.Word, pc uint64) {
	d.Size, d.Here = 4, uint32(pc)+8
	d.When(w.Reg(28))
	switch group := w.Bits(27, 25); {
	case w.Reg(28) == 15:
		d.unconditional(w)
	case group < 2:
		d.dataOrMiscellaneous(w)
	case group == 3 && w.Bit(4):
		d.media(w)
	case group < 4:
		d.wordOrByte(w)
	case group == 4:
		d.multiple(w)
	case group == 5 && w.Bit(24):
		d.Branch("bl", isa.Call, d.target(w))
	case group == 5:
		d.Branch("b", isa.Jump, d.target(w))
	case w.Reg(24) == 15:
		d.SystemCall("svc", w.Bits(23, 0))
	default:
		d.Coprocessor(w)
	}
}

func (d *decoder) target(w arm.Word) uint32 { return d.Here + arm.Signed(w.Bits(23, 0)<<2, 26) }

// opaque is an instruction of which the model tells only the registers that it writes.
func (d *decoder) opaque(w arm.Word, written ...uint32) {
	d.SayRaw(".inst", w)
	d.Clobber(written...)
}
