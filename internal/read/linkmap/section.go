package linkmap

import (
	"bytes"
	"strconv"
	"strings"
)

// NoSub is the [Place.Sub] of releases before 3.5, which leave entries of
// equal priority in link order.
const NoSub = -1

// Place is what decided an init entry's position in its level.
type Place struct {
	Priority int
	// Sub orders entries of equal priority: it is the node's ordinal, 0 for an
	// entry without a node, or NoSub.
	Sub int
	// Object is the file that the entry was linked from, as the map spells it.
	Object string
}

// isInitSection tells Zephyr's init sections from the C library's .init_array.
func isInitSection(name []byte) bool {
	level, found := bytes.CutPrefix(name, []byte(".z_init_"))
	if !found {
		level, found = bytes.CutPrefix(name, []byte(".init_"))
	}
	return found && len(level) > 0 && 'A' <= level[0] && level[0] <= 'Z'
}

// Place reads the name of an input section of the given level, which
// must be known, as a level and a priority both end in digits. The spellings:
//
//	.init_PRE_KERNEL_150                  to 2.5
//	.z_init_PRE_KERNEL_150_               to 3.4
//	.z_init_PRE_KERNEL_150_00012_         to 4.1
//	.z_init_PRE_KERNEL_1_P_50_SUB_00012_  since
//
// The last number is the node's ordinal, or 0. MetaWare's tools append a dot
// and the entry's symbol to any of these.
func (in Input) Place(level string) (place Place, symbol string, ok bool) {
	name, symbol, _ := strings.Cut(strings.TrimPrefix(in.Section, "."), ".")
	rest, ok := strings.CutPrefix(strings.TrimPrefix(name, "z_"), "init_"+level)
	if !ok {
		return Place{}, "", false
	}
	priorityText, rest, _ := strings.Cut(strings.TrimPrefix(rest, "_P_"), "_")
	priority, err := strconv.ParseUint(priorityText, 10, 16)
	if err != nil {
		return Place{}, "", false
	}
	subText, _, _ := strings.Cut(strings.TrimPrefix(rest, "SUB_"), "_")
	sub, err := strconv.ParseUint(subText, 10, 31)
	if err != nil {
		return Place{Priority: int(priority), Sub: NoSub, Object: in.Object}, symbol, true
	}
	return Place{Priority: int(priority), Sub: int(sub), Object: in.Object}, symbol, true
}
