package linkmap

import (
	"bytes"
	"strconv"
	"strings"
)

// NoSub is the [Place.Sub] of releases before 3.5, which leave entries of
// equal priority in link order, and of an entry that names others in place of an ordinal.
const NoSub = -1

// Unnumbered is the [Place.Priority] of an entry whose priority is no number.
// Such an entry, AUTO for one, sorts after all the numbered ones.
const Unnumbered = 1 << 16

// Place is what an init entry's definition says of when it is to run.
type Place struct {
	// Level is as it was written. If it is no level of the image and the section's
	// name does not set it apart, it runs on into the priority and Written is empty.
	Level string
	// Written is the priority as the preprocessor left it, and Priority its number.
	Written  string
	Priority int
	// Sub orders entries of equal priority: it is a node's ordinal, 0 for an
	// entry without a node, or NoSub.
	Sub int
	// Symbol is the entry's, if the tools put it into the section's name.
	Symbol string
	// Object is the file that the entry was linked from, as the map spells it.
	Object string
}

// IsInitSection tells Zephyr's init sections from the C library's .init_array.
func IsInitSection(name []byte) bool {
	level, isOld := bytes.CutPrefix(name, []byte(".init_"))
	return bytes.HasPrefix(name, []byte(".z_init_")) || isOld && len(level) > 0 && 'A' <= level[0] && level[0] <= 'Z'
}

// Place reads the name of an input section. That takes the image's levels, as a
// level and a priority both end in digits. The spellings:
//
//	.init_PRE_KERNEL_150                  to 2.5
//	.z_init_PRE_KERNEL_150_               to 3.4
//	.z_init_PRE_KERNEL_150_00012_         to 4.1
//	.z_init_PRE_KERNEL_1_P_50_SUB_00012_  since
//
// The last number is the node's ordinal, or 0. MetaWare's tools append a dot
// and the entry's symbol to any of these.
func (in Input) Place(levels []string) Place {
	place := Place{Priority: Unnumbered, Sub: NoSub, Object: in.Object}
	name, symbol, _ := strings.Cut(strings.TrimPrefix(in.Section, "."), ".")
	name = strings.TrimSuffix(strings.TrimPrefix(strings.TrimPrefix(name, "z_"), "init_"), "_")
	var sub string
	if head, tail, hasSub := strings.Cut(name, "_SUB_"); hasSub && strings.Contains(head, "_P_") {
		place.Level, place.Written, _ = strings.Cut(head, "_P_")
		sub = tail
	} else {
		place.Level, place.Written, sub = splitJoined(name, levels)
	}
	if priority, err := strconv.ParseUint(place.Written, 10, 16); err == nil {
		place.Priority = int(priority)
	}
	if ordinal, err := strconv.ParseUint(sub, 10, 31); err == nil {
		place.Sub = int(ordinal)
	}
	place.Symbol = symbol
	return place
}

// splitJoined reads the spellings that have nothing between level and priority.
func splitJoined(name string, levels []string) (level, priority, sub string) {
	const ordinalDigits = 5
	last := strings.LastIndexByte(name, '_')
	if tail := name[last+1:]; last > 0 && (tail == "0" || len(tail) == ordinalDigits && strings.Trim(tail, "0123456789") == "") {
		name, sub = name[:last], tail
	}
	for _, known := range levels {
		if strings.HasPrefix(name, known) && len(known) > len(level) {
			level = known
		}
	}
	if level == "" {
		return name, "", sub
	}
	return level, name[len(level):], sub
}
