package code

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"strings"
)

const (
	armSP register = 13
	armLR register = 14
	armPC register = 15
)

func thumbMachine(order binary.ByteOrder) machine {
	decode := func(code []byte, pc uint64) (inst instruction) {
		switch {
		case len(code) < 2:
		case order.Uint16(code) < 0xe800:
			inst = thumbNarrow(uint32(order.Uint16(code)), pc)
			inst.size = 2
		case len(code) >= 4:
			inst = thumbWide(uint32(order.Uint16(code)), uint32(order.Uint16(code[2:])), pc)
			inst.size = 4
		}
		if inst.kind == unmodelled || inst.dst == armPC {
			return instruction{}
		}
		return inst
	}
	return machine{name: "Thumb", decode: decode, stack: armSP, result: 0}
}

// spelled is an instruction of a decoder that writes its own text.
func spelled(e effect, format string, operands ...any) instruction {
	return instruction{effect: e, text: fmt.Sprintf(format, operands...)}
}

func armName(r register) string {
	if r >= armSP {
		return [...]string{"sp", "lr", "pc"}[r-armSP]
	}
	return fmt.Sprintf("r%d", r)
}

func armList(mask uint32) string {
	var names []string
	for r := range armPC + 1 {
		if mask&r.bit() != 0 {
			names = append(names, armName(r))
		}
	}
	return "{" + strings.Join(names, ", ") + "}"
}

func armPop(mask uint32) effect {
	return effect{kind: nothing, clobbers: mask, returns: mask&armPC.bit() != 0}
}

func thumbJump(mnemonic string, pc uint64, distance int32) instruction {
	target := relative(pc+4, int64(distance))
	return instruction{effect: effect{kind: jump}, target: target, text: fmt.Sprintf("%s %#x", mnemonic, target)}
}

func thumbNarrow(h uint32, pc uint64) instruction {
	low, middle, high := register(h&7), register(h>>3&7), register(h>>8&7)
	imm3, imm5, imm8 := int32(h>>6&7), h>>6&31, int32(h&0xff)
	switch {
	case h == 0x4770:
		return spelled(leave(), "bx lr")
	case h == 0xbf00:
		return spelled(effect{kind: nothing}, "nop")
	case h&0xf800 == 0x2000:
		return spelled(assign(high, imm8), "movs r%d, #%d", high, imm8)
	case h&0xffc0 == 0x4240:
		return spelled(effect{kind: negate, dst: low, src: middle}, "negs r%d, r%d", low, middle)
	case h&0xffc0 == 0x43c0:
		return spelled(effect{kind: invert, dst: low, src: middle}, "mvns r%d, r%d", low, middle)
	case h&0xffc0 == 0x0000:
		return spelled(sum(low, middle, 0), "movs r%d, r%d", low, middle)
	case h&0xff00 == 0x4600:
		dst, src := low|register(h>>4&8), register(h>>3&15)
		return spelled(sum(dst, src, 0), "mov %s, %s", armName(dst), armName(src))
	case h&0xfe00 == 0x1c00:
		return spelled(sum(low, middle, imm3), "adds r%d, r%d, #%d", low, middle, imm3)
	case h&0xfe00 == 0x1e00:
		return spelled(sum(low, middle, -imm3), "subs r%d, r%d, #%d", low, middle, imm3)
	case h&0xf800 == 0x3000:
		return spelled(sum(high, high, imm8), "adds r%d, #%d", high, imm8)
	case h&0xf800 == 0x3800:
		return spelled(sum(high, high, -imm8), "subs r%d, #%d", high, imm8)
	case h&0xf800 == 0xa800:
		return spelled(sum(high, armSP, 4*imm8), "add r%d, sp, #%d", high, 4*imm8)
	case h&0xff00 == 0xb000:
		return spelled(effect{kind: nothing}, "%s sp, #%d", [...]string{"add", "sub"}[h>>7&1], 4*(h&0x7f))
	case h&0xfe00 == 0xb400:
		return spelled(effect{kind: nothing}, "push %s", armList(h&0xff|h>>8&1<<armLR))
	case h&0xfe00 == 0xbc00:
		mask := h&0xff | h>>8&1<<armPC
		return spelled(armPop(mask), "pop %s", armList(mask))
	case h&0xf800 == 0x6000:
		return spelled(store(middle), "str r%d, [r%d, #%d]", low, middle, 4*imm5)
	case h&0xf800 == 0x7000:
		return spelled(store(middle), "strb r%d, [r%d, #%d]", low, middle, imm5)
	case h&0xf800 == 0x8000:
		return spelled(store(middle), "strh r%d, [r%d, #%d]", low, middle, 2*imm5)
	case h&0xf800 == 0x6800:
		return spelled(load(low, middle), "ldr r%d, [r%d, #%d]", low, middle, 4*imm5)
	case h&0xf800 == 0x9000:
		return spelled(store(armSP), "str r%d, [sp, #%d]", high, 4*imm8)
	case h&0xf800 == 0x9800:
		return spelled(load(high, armSP), "ldr r%d, [sp, #%d]", high, 4*imm8)
	case h&0xf800 == 0xe000:
		return thumbJump("b.n", pc, signExtend(h<<1, 12))
	}
	return instruction{}
}

func thumbWide(first, second uint32, pc uint64) instruction {
	base, dst, moved := register(first&15), register(second>>8&15), register(second>>12)
	immediate := thumbImmediate(first>>10&1<<11 | second>>12&7<<8 | second&0xff)
	switch {
	case first&0xfbff == 0xf06f && second&0x8000 == 0:
		return spelled(assign(dst, ^immediate), "mvn.w %s, #%d", armName(dst), uint32(immediate))
	case first&0xfbff == 0xf04f && second&0x8000 == 0:
		return spelled(assign(dst, immediate), "mov.w %s, #%d", armName(dst), uint32(immediate))
	case first&0xf800 == 0xf000 && second&0xd000 == 0x9000:
		sign := first >> 10 & 1
		i1, i2 := ^(second>>13^sign)&1, ^(second>>11^sign)&1
		return thumbJump("b.w", pc, signExtend(sign<<24|i1<<23|i2<<22|first&0x3ff<<12|second&0x7ff<<1, 25))
	case first == 0xf3af && second == 0x800f:
		return spelled(effect{kind: nothing}, "bti")
	case first == 0xf85d && second&0x0fff == 0x0b04:
		return spelled(armPop(moved.bit()), "pop.w %s", armList(moved.bit()))
	case first == 0xe8bd:
		return spelled(armPop(second), "pop.w %s", armList(second))
	case first == 0xe92d:
		return spelled(effect{kind: nothing}, "push.w %s", armList(second))
	case first&0xfff0 == 0xe9c0:
		return spelled(store(base), "strd %s, %s, [%s, #%d]", armName(moved), armName(dst), armName(base), 4*(second&0xff))
	case first&0xff00 == 0xf800:
		return thumbTransfer(first, second)
	}
	return instruction{}
}

// thumbTransfer reads a wide load or store at a fixed distance from a register.
func thumbTransfer(first, second uint32) instruction {
	base, moved, width := register(first&15), register(second>>12), first>>5&3
	distance := int32(second & 0xfff)
	if first&0x80 == 0 {
		if second&0xf00 != 0xc00 {
			return instruction{}
		}
		distance = -int32(second & 0xff)
	}
	if width == 3 || moved == armPC {
		return instruction{}
	}
	e, mnemonic := store(base), "str"
	if first&0x10 != 0 {
		e, mnemonic = load(moved, base), "ldr"
	}
	return spelled(e, "%s%s.w %s, [%s, #%d]", mnemonic, [...]string{"b", "h", ""}[width], armName(moved), armName(base), distance)
}

// thumbImmediate expands the 12 bits of a "modified immediate".
func thumbImmediate(encoded uint32) int32 {
	if encoded >= 0x400 {
		return int32(bits.RotateLeft32(0x80|encoded&0x7f, -int(encoded>>7)))
	}
	return int32(encoded & 0xff * [...]uint32{1, 0x00010001, 0x01000100, 0x01010101}[encoded>>8])
}
