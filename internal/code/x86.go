package code

import (
	"bytes"

	"golang.org/x/arch/x86/x86asm"
)

const (
	x86SP register = 4
	x86BP register = 5
)

func x86Machine(wordSize int) machine {
	decode := func(code []byte, pc uint64) instruction {
		// The decoder predates branch target markers.
		if bytes.HasPrefix(code, []byte("\xf3\x0f\x1e\xfa")) {
			return instruction{size: 4, text: "endbr64", effect: effect{kind: nothing}}
		}
		if bytes.HasPrefix(code, []byte("\xf3\x0f\x1e\xfb")) {
			return instruction{size: 4, text: "endbr32", effect: effect{kind: nothing}}
		}
		decoded, err := x86asm.Decode(code, 8*wordSize)
		if err != nil {
			return instruction{}
		}
		inst := instruction{size: decoded.Len, text: x86asm.GNUSyntax(decoded, pc, nil), effect: x86Effect(decoded)}
		if distance, isRelative := decoded.Args[0].(x86asm.Rel); isRelative {
			inst.target = relative(pc+uint64(decoded.Len), int64(distance))
		}
		// Pushing a small number and popping it is the shortest way to load it.
		if value, isImmediate := decoded.Args[0].(x86asm.Imm); isImmediate && decoded.Op == x86asm.PUSH {
			if next, err := x86asm.Decode(code[decoded.Len:], 8*wordSize); err == nil && next.Op == x86asm.POP {
				inst.size, inst.effect = inst.size+next.Len, assign(x86Register(next.Args[0]), int32(value))
				inst.text += "; " + x86asm.GNUSyntax(next, pc, nil)
			}
		}
		return inst
	}
	return machine{name: "x86", decode: decode, unit: 1, stack: x86SP, result: 0}
}

// x86Register numbers a register of 32 or 64 bits.
func x86Register(arg x86asm.Arg) register {
	if r, isRegister := arg.(x86asm.Reg); isRegister && r >= x86asm.EAX && r <= x86asm.R15 {
		return register(r-x86asm.EAX) % 16
	}
	return registerCount
}

// x86Whole numbers the register that arg is, or is a part of.
func x86Whole(arg x86asm.Arg) register {
	switch r, _ := arg.(x86asm.Reg); {
	case r >= x86asm.AL && r <= x86asm.BL:
		return register(r - x86asm.AL)
	case r >= x86asm.AH && r <= x86asm.R15B:
		return register(r - x86asm.AH)
	case r >= x86asm.AX && r <= x86asm.R15W:
		return register(r - x86asm.AX)
	}
	return x86Register(arg)
}

func x86Effect(inst x86asm.Inst) effect {
	dst := x86Register(inst.Args[0])
	value, hasImmediate := inst.Args[1].(x86asm.Imm)
	switch inst.Op {
	case x86asm.NOP:
		return effect{kind: nothing}
	case x86asm.RET:
		return leave()
	case x86asm.LEAVE:
		return clobber(x86BP)
	case x86asm.JMP:
		if _, isRelative := inst.Args[0].(x86asm.Rel); isRelative {
			return effect{kind: jump}
		}
	case x86asm.PUSH:
		if dst < registerCount {
			return effect{kind: nothing}
		}
	case x86asm.POP:
		if dst < registerCount {
			return clobber(dst)
		}
	case x86asm.MOV, x86asm.MOVZX:
		return x86Move(inst)
	case x86asm.AND:
		if hasImmediate && x86Whole(inst.Args[0]) < registerCount {
			return clobber(x86Whole(inst.Args[0]))
		}
	case x86asm.OR:
		if hasImmediate && int32(value) == -1 {
			return assign(dst, -1)
		}
	case x86asm.XOR:
		if inst.Args[0] == inst.Args[1] {
			return assign(dst, 0)
		}
	case x86asm.INC:
		return sum(dst, dst, 1)
	case x86asm.DEC:
		return sum(dst, dst, -1)
	case x86asm.ADD, x86asm.SUB:
		if inst.Op == x86asm.SUB {
			value = -value
		}
		if hasImmediate {
			return sum(dst, dst, int32(value))
		}
	}
	return effect{}
}

func x86Move(inst x86asm.Inst) effect {
	if address, isAddress := inst.Args[0].(x86asm.Mem); isAddress {
		return store(x86Base(address))
	}
	dst, whole := x86Register(inst.Args[0]), x86Whole(inst.Args[0])
	if whole == registerCount {
		return effect{}
	}
	switch src := inst.Args[1].(type) {
	case x86asm.Mem:
		return load(whole, x86Base(src))
	case x86asm.Imm:
		return assign(dst, int32(src))
	}
	if src := x86Register(inst.Args[1]); src < registerCount && dst < registerCount {
		return sum(dst, src, 0)
	}
	return clobber(whole)
}

// x86Base is the base of an address that has no index register and no segment.
func x86Base(address x86asm.Mem) register {
	if address.Index != 0 || address.Segment != 0 {
		return registerCount
	}
	return x86Register(address.Base)
}
