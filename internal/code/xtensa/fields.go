package xtensa

import "zpost/internal/code/isa"

// word is an instruction's first three bytes. Its fields have the names that the manual gives them.
type word uint32

func (w word) op0() uint32 { return uint32(w & 15) }
func (w word) t() isa.Reg  { return isa.Reg(w >> 4 & 15) }
func (w word) s() isa.Reg  { return isa.Reg(w >> 8 & 15) }
func (w word) r() isa.Reg  { return isa.Reg(w >> 12 & 15) }
func (w word) op1() uint32 { return uint32(w >> 16 & 15) }
func (w word) op2() uint32 { return uint32(w >> 20 & 15) }
func (w word) imm8() int64 { return int64(w >> 16) }

// signedFrom is the signed number that fills the word from a bit upwards.
func (w word) signedFrom(bit int) int64 { return int64(int32(w<<8) >> (8 + bit)) }

func (w word) literal(pc uint32) int64 { return int64((pc+3)&^3 + uint32(w>>8)<<2 - 1<<18) }
func (w word) callee(pc uint32) int64  { return int64(pc&^3 + 4 + uint32(w.signedFrom(6))<<2) }

func (w word) constant() int64     { return int64(int8(w.s()<<4))<<4 | w.imm8() }
func (w word) frameSize() int64    { return int64(w>>12) * 8 }
func (w word) leftShift() int64    { return 32 - int64(w>>16&16|w>>4&15) }
func (w word) rightShift() int64   { return int64(w>>16&16 | w>>8&15) }
func (w word) fieldStart() int64   { return int64(w>>12&16 | w>>8&15) }
func (w word) testedBit() int64    { return int64(w>>8&16 | w>>4&15) }
func (w word) narrowOffset() int64 { return int64(w&0x30 | w>>12&15) }

func (w word) narrowAddend() int64 {
	if w.t() == 0 {
		return -1
	}
	return int64(w.t())
}

// narrowConstant lies between -32 and 95.
func (w word) narrowConstant() int64 { return (int64(w&0x70|w>>12&15)+32)&127 - 32 }

// signedBound and unsignedBound are the constants that a branch compares with.
func (w word) signedBound() int64 {
	return [16]int64{-1, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 32, 64, 128, 256}[w.r()]
}

func (w word) unsignedBound() int64 {
	if w.r() < 2 {
		return 32768 << w.r()
	}
	return w.signedBound()
}

func branchTarget(pc uint32, offset int64) int64 { return int64(pc + 4 + uint32(offset)) }
