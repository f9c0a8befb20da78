package irqs

import (
	"bytes"

	"zpost/internal/firmware"
)

// placeholderArgument is the argument of every entry in Zephyr's placeholder table.
const placeholderArgument = 0x42

// HasPlaceholderTable reports an image from before the step that generates
// the interrupt table. Such a link has the list of wanted connections, but a
// custom one may keep that list beside the real table, so the table decides.
func HasPlaceholderTable(b *firmware.Build) bool {
	img, err := b.Image()
	if err != nil {
		return false
	}
	listed := intList(b, img) != nil
	table, _ := img.Symbol("_sw_isr_table")
	entries, err := img.Bytes(table.Addr, table.Size)
	entrySize := 2 * img.WordSize()
	if err != nil || len(entries) < entrySize {
		return listed
	}
	allAlike := bytes.Equal(entries[entrySize:], entries[:len(entries)-entrySize])
	argument, _ := img.Pointer(table.Addr) // 0 if unresolved
	return allAlike && (listed || argument == placeholderArgument)
}
