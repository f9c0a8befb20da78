package code

import (
	"golang.org/x/arch/arm64/arm64asm"
)

const a64SP register = 31

func a64Machine() machine {
	decode := func(code []byte, pc uint64) instruction {
		decoded, err := arm64asm.Decode(code)
		if err != nil {
			return instruction{}
		}
		inst := instruction{size: 4, text: arm64asm.GNUSyntax(decoded), effect: a64Effect(decoded)}
		for _, arg := range decoded.Args {
			if distance, isRelative := arg.(arm64asm.PCRel); isRelative && decoded.Op != arm64asm.ADRP {
				inst.target = relative(pc, int64(distance))
			}
		}
		return inst
	}
	return machine{name: "AArch64", decode: decode, unit: 4, stack: a64SP, result: 0}
}

// a64Register numbers a general register. The zero register has no number.
func a64Register(arg arm64asm.Arg) register {
	switch arg := arg.(type) {
	case arm64asm.MemImmediate:
		return a64Register(arg.Base)
	case arm64asm.RegSP:
		if arm64asm.Reg(arg) == arm64asm.SP {
			return a64SP
		}
		return a64Register(arm64asm.Reg(arg))
	case arm64asm.Reg:
		if arg <= arm64asm.W30 {
			return register(arg - arm64asm.W0)
		}
		if arg >= arm64asm.X0 && arg <= arm64asm.X30 {
			return register(arg - arm64asm.X0)
		}
	}
	return registerCount
}

func a64Effect(inst arm64asm.Inst) effect {
	dst, src := a64Register(inst.Args[0]), a64Register(inst.Args[1])
	switch inst.Op {
	case arm64asm.NOP, arm64asm.HINT: // pointer authentication and branch targets are hints
		return effect{kind: nothing}
	case arm64asm.RET:
		if dst == 30 {
			return leave()
		}
	case arm64asm.B:
		if _, unconditional := inst.Args[0].(arm64asm.PCRel); unconditional {
			return effect{kind: jump}
		}
	case arm64asm.MOV:
		switch value := inst.Args[1].(type) {
		case arm64asm.Imm:
			return assign(dst, int32(value.Imm))
		case arm64asm.Imm64:
			return assign(dst, int32(value.Imm))
		}
		if inst.Args[1] == arm64asm.WZR || inst.Args[1] == arm64asm.XZR {
			return assign(dst, 0)
		}
		return sum(dst, src, 0)
	case arm64asm.ADD, arm64asm.SUB:
		// The decoder keeps the number to itself. Only frames need it, where it does not matter.
		if _, isImmediate := inst.Args[2].(arm64asm.ImmShift); isImmediate && src == a64SP {
			return sum(dst, src, 0)
		}
	case arm64asm.AND:
		return clobber(dst)
	case arm64asm.STR, arm64asm.STRB, arm64asm.STRH, arm64asm.STUR, arm64asm.STURB, arm64asm.STURH:
		return store(src)
	case arm64asm.STP:
		return store(a64Register(inst.Args[2]))
	case arm64asm.LDP:
		return effect{kind: access, src: a64Register(inst.Args[2]), clobbers: dst.bit() | src.bit()}
	}
	return effect{}
}
