package code

import "fmt"

// xtensaMachine reads little-endian cores. The stack is a1 and the result a2 in
// both the windowed and the call0 convention.
func xtensaMachine() machine {
	decode := func(code []byte, pc uint64) (inst instruction) {
		switch {
		case len(code) >= 2 && code[0]&15 >= 8:
			inst = xtensaNarrow(uint32(code[0]) | uint32(code[1])<<8)
			inst.size = 2
		case len(code) >= 3:
			inst = xtensaWide(uint32(code[0])|uint32(code[1])<<8|uint32(code[2])<<16, pc)
			inst.size = 3
		}
		if inst.kind == unmodelled {
			return instruction{}
		}
		return inst
	}
	return machine{name: "Xtensa", decode: decode, stack: 1, result: 2}
}

// xtensaFields names the nibbles above the opcode as the manual does.
func xtensaFields(word uint32) (t, s, r register) {
	return register(word >> 4 & 15), register(word >> 8 & 15), register(word >> 12 & 15)
}

func xtensaNarrow(word uint32) instruction {
	t, s, r := xtensaFields(word)
	switch {
	case word == 0xf00d:
		return spelled(leave(), "ret.n")
	case word == 0xf01d:
		return spelled(leave(), "retw.n")
	case word == 0xf03d:
		return spelled(effect{kind: nothing}, "nop.n")
	case word&0x8f == 0x0c:
		value := int32(t)<<4 | int32(r)
		if value >= 96 {
			value -= 128
		}
		return spelled(assign(s, value), "movi.n a%d, %d", s, value)
	case word&0xf00f == 0x000d:
		return spelled(sum(t, s, 0), "mov.n a%d, a%d", t, s)
	case word&15 == 8:
		return spelled(load(t, s), "l32i.n a%d, a%d, %d", t, s, 4*r)
	case word&15 == 9:
		return spelled(store(s), "s32i.n a%d, a%d, %d", t, s, 4*r)
	}
	return instruction{}
}

func xtensaWide(word uint32, pc uint64) instruction {
	t, s, r := xtensaFields(word)
	imm8 := word >> 16
	switch {
	case word == 0x000080:
		return spelled(leave(), "ret")
	case word == 0x000090:
		return spelled(leave(), "retw")
	case word&0xfff == 0x136:
		return spelled(effect{kind: nothing}, "entry a1, %d", 8*(word>>12))
	case word&0xff000f == 0x200000 && s == t:
		return spelled(sum(r, s, 0), "or a%d, a%d, a%d", r, s, t)
	case word&0x3f == 0x06:
		target := relative(pc+4, int64(signExtend(word>>6, 18)))
		return instruction{effect: effect{kind: jump}, target: target, text: fmt.Sprintf("j %#x", target)}
	case word&15 != 2:
	case r == 0xa:
		value := signExtend(uint32(s)<<8|imm8, 12)
		return spelled(assign(t, value), "movi a%d, %d", t, value)
	case r == 0xc:
		return spelled(sum(t, s, signExtend(imm8, 8)), "addi a%d, a%d, %d", t, s, signExtend(imm8, 8))
	case r == 2:
		return spelled(load(t, s), "l32i a%d, a%d, %d", t, s, 4*imm8)
	case r >= 4 && r <= 6:
		return spelled(store(s), "s%di a%d, a%d, %d", 8<<(r-4), t, s, imm8<<(r-4))
	}
	return instruction{}
}
