// Package thumb decodes Thumb and Thumb-2, from v6-M to v8.1-M and those of v7-A and v7-R.
package thumb

import (
	"encoding/binary"
	"math/bits"

	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

// Machine is Thumb with its halfwords in the given order. Code of a BE8 image is little-endian.
func Machine(order binary.ByteOrder) *isa.Machine {
	big := arm.IsBigEndian(order)
	m := arm.Machine("Thumb", 2)
	m.Decode = func(code []byte, pc uint64, state isa.State, ops []isa.Op) isa.Instruction {
		var d decoder
		d.Ops = ops
		d.decode(code, big, pc, state)
		return d.Done()
	}
	m.Text = func(code []byte, pc uint64, state isa.State) string {
		var d decoder
		d.Spelling = true
		d.decode(code, big, pc, state)
		return d.Text()
	}
	return m
}

type decoder struct {
	arm.Builder
	// outside is set outside an IT block, where most 16-bit forms set the flags.
	outside bool
}

// decode reads one instruction. The state is the processor's own ITSTATE: a condition
// above a mask, which moves up by one bit with each instruction.
func (d *decoder) decode(code []byte, big bool, pc uint64, state isa.State) {
	if len(code) < 2 {
		return
	}
	d.Here, d.outside = uint32(pc)+4, state&15 == 0
	if !d.outside {
		d.When(uint32(state >> 4))
	}
	if state&7 != 0 {
		d.State = state&0xe0 | state<<1&0x1f
	}
	if first := halfword(code, big); first < 0xe800 {
		d.Size = 2
		d.narrow(first)
	} else if len(code) >= 4 {
		d.Size = 4
		d.wide(first<<16 | halfword(code[2:], big))
	}
}

func halfword(code []byte, big bool) arm.Word {
	half := binary.LittleEndian.Uint16(code)
	if big {
		half = bits.ReverseBytes16(half)
	}
	return arm.Word(half)
}

func (d *decoder) wide(w arm.Word) {
	switch group := w.Bits(28, 25); {
	case group == 4 && w.Bit(22):
		d.pairOrExclusive(w)
	case group == 4:
		d.multiple(w)
	case group == 5:
		d.shiftedData(w)
	case group&6 == 6:
		d.coprocessor(w)
	case group == 12:
		d.single(w)
	case group == 13 && !w.Bit(24):
		d.registerData(w)
	case group == 13 && !w.Bit(23):
		d.multiply(w)
	case group == 13:
		d.longMultiply(w)
	case w.Bit(15):
		d.control(w)
	case w.Bit(25):
		d.plainConstant(w)
	default:
		d.data(w, arm.Constant(expand(constant12(w))))
	}
}
