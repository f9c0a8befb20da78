package arm

import (
	"fmt"
	"strconv"
)

var (
	registerNames  = [16]string{"r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7", "r8", "r9", "sl", "fp", "ip", "sp", "lr", "pc"}
	conditionNames = [16]string{"eq", "ne", "cs", "cc", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le", "al", "nv"}
)

// Say gives the mnemonic and the first operands. In the format, each of these
// takes one value: R is a register, L a list of them, C a condition code, D a signed
// number, U an unsigned one and X an address.
func (b *Builder) Say(name, format string, values ...uint32) {
	b.name = name
	if b.Spelling {
		b.spell(format, values)
	}
}

// SayMore adds to the operands.
func (b *Builder) SayMore(format string, values ...uint32) {
	if b.Spelling {
		b.spell(format, values)
	}
}

// SayWord adds a word to the operands as it is.
func (b *Builder) SayWord(word string) {
	if b.Spelling {
		b.operands = append(b.operands, word...)
	}
}

// Suffix gives the end of the mnemonic, which stands before the condition.
func (b *Builder) Suffix(suffix string) { b.suffix = suffix }

// SayRaw spells an instruction as its kind and its encoding.
func (b *Builder) SayRaw(kind string, w Word) {
	b.raw = true
	b.Say(kind, "X", uint32(w))
}

// IsRaw reports whether the text has the encoding in place of operands.
func (b *Builder) IsRaw() bool { return b.raw }

func (b *Builder) spell(format string, values []uint32) {
	for _, c := range []byte(format) {
		if c < 'A' || c > 'Z' {
			b.operands = append(b.operands, c)
			continue
		}
		b.operands = append(b.operands, spellValue(c, values[0])...)
		values = values[1:]
	}
}

func spellValue(verb byte, value uint32) string {
	switch verb {
	case 'R':
		return registerNames[value]
	case 'L':
		return spellList(value)
	case 'C':
		return conditionNames[value]
	case 'D':
		return strconv.Itoa(int(int32(value)))
	case 'U':
		return strconv.FormatUint(uint64(value), 10)
	}
	return fmt.Sprintf("%#x", value)
}

func spellList(list uint32) string {
	text, separator := "{", ""
	for r, name := range registerNames {
		if list>>r&1 != 0 {
			text, separator = text+separator+name, ", "
		}
	}
	return text + "}"
}

// Text is what was said, or empty for bytes that are no instruction.
func (b *Builder) Text() string {
	if b.Size == 0 {
		return ""
	}
	text := b.name + b.suffix + b.condition
	if len(b.operands) > 0 {
		text += " " + string(b.operands)
	}
	return text
}
