// Package callframes reads call-frame information. It stands apart so that the
// public packages need none of its dependencies.
package callframes

import (
	"encoding/binary"

	"github.com/go-delve/delve/pkg/dwarf/frame"
)

// Table is what the compiler says of each function's frame. Its methods accept nil.
type Table struct {
	byStart map[uint64]*frame.FrameDescriptionEntry
}

// Read reads a .debug_frame section, and gives nil for a damaged one.
func Read(section []byte, order binary.ByteOrder, word int) (frames *Table) {
	defer func() { _ = recover() }() // the parser trusts its input, and knows only little-endian lengths
	entries, err := frame.Parse(section, order, 0, word, 0)
	if err != nil || len(entries) == 0 {
		return nil
	}
	byStart := make(map[uint64]*frame.FrameDescriptionEntry, len(entries))
	for _, entry := range entries {
		if entry.Begin() != 0 { // where the linker puts those of discarded functions
			byStart[entry.Begin()&^1] = entry
		}
	}
	return &Table{byStart}
}

// Depth gives how far the stack pointer at pc lies below where it was before the
// call of the function. It is not known where the frame goes by another register.
func (c *Table) Depth(function, pc uint64, stackRegister uint64) (bytes int, known bool) {
	if c == nil {
		return 0, false
	}
	entry := c.byStart[function&^1]
	if entry == nil || !entry.Cover(pc) {
		return 0, false
	}
	defer func() { _ = recover() }()
	context, err := entry.EstablishFrame(pc)
	if err != nil || context.CFA.Rule != frame.RuleCFA || context.CFA.Reg != stackRegister || context.CFA.Offset < 0 {
		return 0, false
	}
	return int(context.CFA.Offset), true
}
