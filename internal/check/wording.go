package check

import (
	"cmp"
	"strconv"

	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/text/prose"
	"zpost/internal/text/symbolname"
)

// maxListed keeps a message readable. The finding still has every handle.
const maxListed = 12

// These open the reason for a skip, which goes on with what is unknown.
const (
	noDebugInfo = "the image has no debug information to give"
	undescribed = "the debug information does not give"
)

// listed joins words as "a, b and c".
func listed(words []string) string {
	return prose.List(words, "and", maxListed)
}

// sourceName is the name that the user gave a symbol.
func sourceName(sym elfparse.Symbol) string {
	return symbolname.Readable(elfparse.SourceName(sym.Name))
}

// ownName names a device by what its image alone says.
func ownName(d *elfparse.Device) string {
	return cmp.Or(d.Name, sourceName(d.Symbol), "device "+strconv.Itoa(d.Handle))
}

// deviceTitle names a device by its node where that is known, which unlike its
// name is unique. A name that the path does not show follows it.
func deviceTitle(b *firmware.Build, d *elfparse.Device) string {
	if tree, _ := b.MatchedDevicetree(); tree != nil && d.Ordinal != elfparse.NoOrdinal {
		switch node := tree.ByOrdinal(d.Ordinal); {
		case node == nil:
		case d.Name == "" || d.Name == node.Name:
			return node.Path
		default:
			return node.Path + " (" + d.Name + ")"
		}
	}
	return ownName(d)
}

// deviceTitles lists the devices with those handles, which must be valid.
func deviceTitles(b *firmware.Build, handles []int) string {
	table, err := b.Table()
	if err != nil {
		return ""
	}
	titles := make([]string, len(handles))
	for i, handle := range handles[:min(len(handles), maxListed)] {
		titles[i] = deviceTitle(b, &table.Entries[handle-1].Device)
	}
	return listed(titles)
}
