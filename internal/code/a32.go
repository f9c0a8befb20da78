package code

import (
	"encoding/binary"

	"golang.org/x/arch/arm/armasm"
)

func a32Machine(order binary.ByteOrder) machine {
	decode := func(code []byte, pc uint64) instruction {
		if len(code) < 4 {
			return instruction{}
		}
		decoded, err := armasm.Decode(binary.LittleEndian.AppendUint32(nil, order.Uint32(code)), armasm.ModeARM)
		if err != nil {
			return instruction{}
		}
		inst := instruction{size: 4, text: armasm.GNUSyntax(decoded), effect: a32Effect(decoded)}
		if distance, isRelative := decoded.Args[0].(armasm.PCRel); isRelative {
			inst.target = relative(pc+8, int64(distance))
		}
		if inst.dst == armPC {
			inst.effect = effect{}
		}
		return inst
	}
	return machine{name: "A32", decode: decode, unit: 4, stack: armSP, result: 0}
}

func a32Register(arg armasm.Arg) register {
	if r, isRegister := arg.(armasm.Reg); isRegister && r <= armasm.R15 {
		return register(r - armasm.R0)
	}
	return registerCount
}

// a32Effect knows only unconditional instructions: each condition is an Op of its own.
func a32Effect(inst armasm.Inst) effect {
	dst := a32Register(inst.Args[0])
	switch inst.Op {
	case armasm.NOP, armasm.PUSH:
		return effect{kind: nothing}
	case armasm.POP:
		if list, isList := inst.Args[0].(armasm.RegList); isList {
			return armPop(uint32(list))
		}
	case armasm.BX:
		if dst == armLR {
			return leave()
		}
	case armasm.B:
		return effect{kind: jump}
	case armasm.MOV:
		if value, isImmediate := inst.Args[1].(armasm.Imm); isImmediate {
			return assign(dst, int32(value))
		}
		return sum(dst, a32Register(inst.Args[1]), 0)
	case armasm.MVN:
		if value, isImmediate := inst.Args[1].(armasm.Imm); isImmediate {
			return assign(dst, ^int32(value))
		}
	case armasm.ADD, armasm.SUB:
		if value, isImmediate := inst.Args[2].(armasm.Imm); isImmediate {
			if inst.Op == armasm.SUB {
				value = -value
			}
			return sum(dst, a32Register(inst.Args[1]), int32(value))
		}
	case armasm.STR, armasm.STRB, armasm.STRH:
		return store(a32Base(inst.Args[1]))
	case armasm.STRD:
		return store(a32Base(inst.Args[2]))
	case armasm.LDR, armasm.LDRB, armasm.LDRH:
		if dst != armPC {
			return load(dst, a32Base(inst.Args[1]))
		}
	}
	return effect{}
}

// a32Base is the base of an address that has no index register.
func a32Base(arg armasm.Arg) register {
	if address, isAddress := arg.(armasm.Mem); isAddress && address.Sign == 0 {
		return a32Register(address.Base)
	}
	return registerCount
}
