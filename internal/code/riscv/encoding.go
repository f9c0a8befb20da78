package riscv

import "zpost/internal/code/isa"

// encoding is the bits of an instruction.
type encoding uint32

// The major opcodes.
const (
	opLoad       = 0x03
	opLoadFloat  = 0x07
	opFence      = 0x0f
	opConstant   = 0x13
	opAUIPC      = 0x17
	opConstant32 = 0x1b
	opStore      = 0x23
	opStoreFloat = 0x27
	opAtomic     = 0x2f
	opRegister   = 0x33
	opLUI        = 0x37
	opRegister32 = 0x3b
	opFloat      = 0x53
	opVector     = 0x57
	opBranch     = 0x63
	opJALR       = 0x67
	opJAL        = 0x6f
	opSystem     = 0x73
)

// The instructions that have no operands.
const (
	reserved encoding = 0
	ecall    encoding = 0x00000073
	ebreak   encoding = 0x00100073
	uret     encoding = 0x00200073
	sret     encoding = 0x10200073
	mret     encoding = 0x30200073
	wfi      encoding = 0x10500073
	mnret    encoding = 0x70200073
	dret     encoding = 0x7b200073
	unimp    encoding = 0xc0001073
)

func (e encoding) bits(high, low uint) uint32 { return uint32(e) >> low & (1<<(high-low+1) - 1) }

// to moves a field so that its lowest bit is at a place.
func (e encoding) to(high, low, place uint) int64 { return int64(e.bits(high, low)) << place }

// sign is the worth of a sign bit that belongs at a place.
func (e encoding) sign(bit, place uint) int64 { return -e.to(bit, bit, place) }

func (e encoding) isCompressed() bool { return e&3 != 3 }
func (e encoding) opcode() uint32     { return e.bits(6, 0) }
func (e encoding) rd() isa.Reg        { return isa.Reg(e.bits(11, 7)) }
func (e encoding) funct3() uint32     { return e.bits(14, 12) }
func (e encoding) rs1() uint32        { return e.bits(19, 15) }
func (e encoding) rs2() uint32        { return e.bits(24, 20) }
func (e encoding) funct7() uint32     { return e.bits(31, 25) }
func (e encoding) constant() int64    { return int64(int32(e) >> 20) }
func (e encoding) upper() int64       { return int64(int32(e) &^ 0xfff) }
func (e encoding) storeOffset() int64 { return e.constant()&^31 | e.to(11, 7, 0) }

// isHalfWidth reports whether an arithmetic instruction is one of RV64's on 32 bits.
func (e encoding) isHalfWidth() bool { return e&8 != 0 }

func (e encoding) branchOffset() int64 {
	return e.sign(31, 12) | e.to(7, 7, 11) | e.to(30, 25, 5) | e.to(11, 8, 1)
}

func (e encoding) jumpOffset() int64 {
	return e.sign(31, 20) | e.to(19, 12, 12) | e.to(20, 20, 11) | e.to(30, 21, 1)
}

// The formats, by their letters in the specification.

func formatR(opcode, funct3, funct7, rd, rs1, rs2 uint32) encoding {
	return encoding(funct7<<25 | rs2<<20 | rs1<<15 | funct3<<12 | rd<<7 | opcode)
}

func formatI(opcode, funct3, rd, rs1 uint32, constant int64) encoding {
	return formatR(opcode, funct3, 0, rd, rs1, 0) | encoding(constant<<20)
}

func formatS(opcode, funct3, rs1, rs2 uint32, offset int64) encoding {
	return formatR(opcode, funct3, uint32(offset>>5), uint32(offset&31), rs1, rs2)
}

func formatB(funct3, rs1 uint32, offset int64) encoding {
	o := encoding(offset)
	return formatS(opBranch, funct3, rs1, zero, o.to(12, 12, 11)|o.to(10, 1, 1)|o.to(11, 11, 0))
}

func formatJ(rd uint32, offset int64) encoding {
	o := encoding(offset)
	return encoding(o.to(20, 20, 31)|o.to(10, 1, 21)|o.to(11, 11, 20)|o.to(19, 12, 12)) | encoding(rd<<7|opJAL)
}
