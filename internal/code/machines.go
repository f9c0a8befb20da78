package code

import (
	"bytes"
	"encoding/binary"

	"zpost/elfparse"
	"zpost/internal/code/a32"
	"zpost/internal/code/a64"
	"zpost/internal/code/isa"
	"zpost/internal/code/riscv"
	"zpost/internal/code/thumb"
	"zpost/internal/code/x86"
	"zpost/internal/code/xtensa"
)

// machinesOf returns the image's instruction set, or nil if it has no decoder.
// Arm has a second one, for the functions that are marked as Thumb.
func machinesOf(img *elfparse.Image) (main, second *isa.Machine) {
	switch img.Arch() {
	case "arm":
		return a32.Machine(img.CodeOrder()), thumb.Machine(img.CodeOrder())
	case "riscv":
		if attributes := img.Internals().Contents(".riscv.attributes"); bytes.Contains(attributes, []byte("_zcmp")) || bytes.Contains(attributes, []byte("_zcmt")) {
			return riscv.MachineWithZcmp(img.WordSize()), nil
		}
		return riscv.Machine(img.WordSize()), nil
	case "arm64":
		return a64.Machine(), nil
	case "x86":
		return x86.Machine(img.WordSize()), nil
	case "xtensa":
		if img.ByteOrder() == binary.LittleEndian {
			return xtensa.Machine(), nil
		}
	}
	return nil, nil
}

// riscvGlobalPointer is the register that points to the symbol __global_pointer$.
const riscvGlobalPointer isa.Reg = 3

// switchHelper gives the operations that stand for a call of one of GCC's
// helpers for Thumb-1. They jump by r0 through the table that follows the call.
func switchHelper(name string, table uint64) []isa.Op {
	load, shift, scale := isa.Op{Kind: isa.Load, Dst: isa.Temp}, int64(0), int64(1)
	switch name {
	case "__gnu_thumb1_case_uqi", "__gnu_thumb1_case_sqi":
		load.Size = 1
	case "__gnu_thumb1_case_uhi", "__gnu_thumb1_case_shi":
		load.Size, shift = 2, 1
	case "__gnu_thumb1_case_si":
		load.Size, shift, scale, table = 4, 2, 0, (table+3)&^3
	default:
		return nil
	}
	load.Signed, load.A = name[len("__gnu_thumb1_case_")] == 's', isa.Operand{Reg: isa.Temp, Add: int64(table)}
	return []isa.Op{
		{Kind: isa.ShiftLeft, Dst: isa.Temp, A: isa.R(0), B: isa.K(shift)},
		load,
		{Kind: isa.ShiftLeft, Dst: isa.Temp, A: isa.R(isa.Temp), B: isa.K(scale)},
		{Kind: isa.Add, Dst: isa.Temp, A: isa.R(isa.Temp), B: isa.K(int64(table))},
	}
}
