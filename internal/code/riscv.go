package code

import (
	"encoding/binary"
	"strconv"
	"strings"

	"golang.org/x/arch/riscv64/riscv64asm"
)

func riscvMachine(wordSize int) machine {
	decode := func(code []byte, pc uint64) instruction {
		decoder := riscv64asm.Decode
		if wordSize == 4 {
			decoder = decodeRV32
		}
		decoded, err := decoder(code)
		if err != nil {
			return instruction{}
		}
		inst := instruction{size: decoded.Len, text: withABINames(riscv64asm.GNUSyntax(decoded)), effect: riscvEffect(decoded)}
		switch decoded.Op {
		case riscv64asm.JAL:
			inst.target = relative(pc, int64(riscvImmediate(decoded.Args[1])))
		case riscv64asm.BEQ, riscv64asm.BNE, riscv64asm.BLT, riscv64asm.BGE, riscv64asm.BLTU, riscv64asm.BGEU:
			inst.target = relative(pc, int64(riscvImmediate(decoded.Args[2])))
		}
		return inst
	}
	return machine{name: "RISC-V", decode: decode, unit: 2, stack: 2, result: 10}
}

// withABINames spells registers as compilers and objdump do: "a0" for "x10".
func withABINames(text string) string {
	names := [registerCount]string{
		"zero", "ra", "sp", "gp", "tp", "t0", "t1", "t2", "s0", "s1", "a0", "a1", "a2", "a3", "a4", "a5",
		"a6", "a7", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", "t6",
	}
	var out strings.Builder
	for text != "" {
		end := strings.IndexAny(text+" ", " ,()")
		word := text[:max(end, 1)]
		text = text[len(word):]
		if number, err := strconv.ParseUint(word[1:], 10, 5); err == nil && word[0] == 'x' {
			word = names[number]
		}
		out.WriteString(word)
	}
	return out.String()
}

// decodeRV32 corrects the five compressed instructions whose encodings mean
// something else on RV64. Each differs by one bit from one that means the same
// on both and has the same operands.
func decodeRV32(code []byte) (riscv64asm.Inst, error) {
	if len(code) < 2 {
		return riscv64asm.Decode(code)
	}
	half := binary.LittleEndian.Uint16(code)
	sibling := func(bit uint16) (riscv64asm.Inst, error) {
		return riscv64asm.Decode(binary.LittleEndian.AppendUint16(nil, half^bit))
	}
	switch half & 0xe003 {
	case 0x2001: // c.jal, read as c.j
		inst, err := sibling(0x8000)
		inst.Args[0] = riscv64asm.X1
		return inst, err
	case 0x6000, 0x6002, 0xe000, 0xe002: // c.flw, c.flwsp, c.fsw and c.fswsp, read as their integer forms
		inst, err := sibling(0x2000)
		if inst.Op = riscv64asm.FLW; half&0x8000 != 0 {
			inst.Op = riscv64asm.FSW
		}
		if r, isRegister := inst.Args[0].(riscv64asm.Reg); isRegister {
			inst.Args[0] = r - riscv64asm.X0 + riscv64asm.F0
		}
		return inst, err
	}
	return riscv64asm.Decode(code)
}

func riscvRegister(arg riscv64asm.Arg) register {
	switch arg := arg.(type) {
	case riscv64asm.Reg:
		return register(arg - riscv64asm.X0)
	case riscv64asm.RegOffset:
		return register(arg.OfsReg - riscv64asm.X0)
	}
	return registerCount
}

func riscvImmediate(arg riscv64asm.Arg) int32 {
	if address, isAddress := arg.(riscv64asm.RegOffset); isAddress {
		return address.Ofs.Imm
	}
	immediate, _ := arg.(riscv64asm.Simm)
	return immediate.Imm
}

func riscvEffect(inst riscv64asm.Inst) effect {
	const zero, returnAddress = 0, 1
	dst, src := riscvRegister(inst.Args[0]), riscvRegister(inst.Args[1])
	switch inst.Op {
	case riscv64asm.ADDI, riscv64asm.ADDIW:
		if src == zero {
			return assign(dst, riscvImmediate(inst.Args[2]))
		}
		return sum(dst, src, riscvImmediate(inst.Args[2]))
	case riscv64asm.ADD: // c.mv
		if src == zero {
			return sum(dst, riscvRegister(inst.Args[2]), 0)
		}
	case riscv64asm.LBU, riscv64asm.LHU, riscv64asm.LW, riscv64asm.LD:
		return load(dst, src)
	case riscv64asm.SB, riscv64asm.SH, riscv64asm.SW, riscv64asm.SD:
		return store(src)
	case riscv64asm.JAL:
		if dst == zero {
			return effect{kind: jump}
		}
	case riscv64asm.JALR:
		if dst == zero && src == returnAddress && riscvImmediate(inst.Args[1]) == 0 {
			return leave()
		}
	}
	return effect{}
}
