package a64

import (
	"encoding/binary"
	"fmt"
	"strings"

	"golang.org/x/arch/arm64/arm64asm"

	"zpost/internal/code/isa"
)

func text(code []byte, pc uint64, state isa.State) string {
	if decode(code, pc, state, nil).Size == 0 {
		return ""
	}
	w := binary.LittleEndian.Uint32(code)
	if w>>16 == 0 {
		return fmt.Sprintf("udf #%d", w)
	}
	in, err := arm64asm.Decode(code)
	if err != nil {
		return fmt.Sprintf(".inst 0x%08x", w)
	}
	spelled := strings.TrimSpace(arm64asm.GNUSyntax(in))
	if in.Op == arm64asm.ADRP {
		pc &^= 0xfff
	}
	for _, argument := range in.Args {
		if offset, relative := argument.(arm64asm.PCRel); relative {
			return strings.Replace(spelled, strings.ToLower(offset.String()), fmt.Sprintf("%#x", pc+uint64(offset)), 1)
		}
	}
	return spelled
}
