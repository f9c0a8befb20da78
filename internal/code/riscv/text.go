package riscv

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/arch/riscv64/riscv64asm"

	"zpost/internal/code/isa"
)

var registerNames = [32]string{
	"zero", "ra", "sp", "gp", "tp", "t0", "t1", "t2", "s0", "s1", "a0", "a1", "a2", "a3", "a4", "a5",
	"a6", "a7", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", "t6",
}

func (v variant) text(code []byte, pc uint64, state isa.State) string {
	in := v.decode(code, pc, state, nil)
	e, _ := v.fetch(code)
	switch {
	case in.Size == 0:
		return ""
	case e.isCompressed():
		return v.sequenceText(e)
	}
	text := v.fullText(e)
	if e.opcode() == opBranch || e.opcode() == opJAL { // with the address in place of the distance
		return fmt.Sprintf("%s%#x", text[:strings.LastIndexAny(text, " ,")+1], uint64(in.Target.Add))
	}
	return text
}

func (v variant) fullText(e encoding) string {
	// x/arch knows only RV64, and none of the privileged instructions.
	switch {
	case e == mret:
		return "mret"
	case e == sret:
		return "sret"
	case e == wfi:
		return "wfi"
	case e == unimp:
		return "unimp"
	case v.word == 4 && e&0xfff0707f == 0x08004033: // zext.h
		e |= opRegister32
	case v.word == 4 && e&0xfff0707f == 0x69805013: // rev8
		e |= 1 << 25
	}
	in, err := riscv64asm.Decode(binary.LittleEndian.AppendUint32(nil, uint32(e)))
	if err != nil {
		return fmt.Sprintf(".insn %#x", uint32(e))
	}
	return withRegisterNames(riscv64asm.GNUSyntax(in))
}

// withRegisterNames puts the calling convention's names in place of x0 to x31.
func withRegisterNames(text string) string {
	var named strings.Builder
	for text != "" {
		end := strings.IndexAny(text+" ", " ,()")
		word := text[:max(end, 1)]
		text = text[len(word):]
		if n, err := strconv.ParseUint(word[1:], 10, 5); err == nil && word[0] == 'x' {
			word = registerNames[n]
		}
		named.WriteString(word)
	}
	return named.String()
}

func (v variant) sequenceText(c encoding) string {
	switch index := c.bits(9, 2); {
	case c.bits(12, 10) == 0 && index < 32:
		return fmt.Sprintf("cm.jt %d", index)
	case c.bits(12, 10) == 0:
		return fmt.Sprintf("cm.jalt %d", index)
	case c.bits(12, 12) == 0:
		first, second := movedPair(c)
		name := [2]string{"cm.mvsa01", "cm.mva01s"}[c.bits(6, 6)]
		return fmt.Sprintf("%s %s,%s", name, registerNames[first], registerNames[second])
	}
	registers, size := v.frame(c)
	list := [3]string{"ra", "ra,s0", "ra,s0-" + registerNames[registers[len(registers)-1]]}[min(len(registers)-1, 2)]
	if c.bits(12, 8) == push {
		size = -size
	}
	return fmt.Sprintf("cm.%s {%s},%d", [4]string{"push", "pop", "popretz", "popret"}[c.bits(10, 9)], list, size)
}
