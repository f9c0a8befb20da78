package kobjects

import (
	"errors"
	"fmt"

	"zpost/elfparse"
)

const pinnedStart = "_app_smem_pinned_start"

// maxThreadBytes is far above the 8 that Kconfig allows.
const maxThreadBytes = 4096

// layout is what the image's symbols say about where objects may lie.
type layout struct {
	userMemory, pinnedUserMemory span
	userStacks                   span
	initialized                  span
	ThreadBytes                  int  // the size of a permission set
	PrivilegedStacks             bool // each user stack gets a second one for system calls
}

type span struct{ start, end uint64 }

func (s span) contains(addr uint64) bool { return s.start <= addr && addr < s.end }

// CheckImage says why an image can have no table, if that is so.
func CheckImage(img *elfparse.Image) error {
	if _, ok := img.Symbol("CONFIG_USERSPACE"); !ok || img.Relocatable() {
		return fmt.Errorf("%s: not a linked user-mode image; only builds with CONFIG_USERSPACE=y track kernel objects", img.Path())
	}
	return nil
}

func readLayout(img *elfparse.Image, rules Rules) (layout, error) {
	var missing error
	value := func(name string) uint64 {
		symbol, ok := img.Symbol(name)
		if !ok && missing == nil {
			missing = fmt.Errorf("it has no symbol %s; check that its linker script is one for user mode", name)
		}
		return symbol.Addr
	}
	l := layout{
		userMemory:  span{value("_app_smem_start"), value("_app_smem_end")},
		userStacks:  span{value("z_user_stacks_start"), value("z_user_stacks_end")},
		initialized: span{value("_static_kernel_objects_begin"), value("_static_kernel_objects_end")},
	}
	_, l.PrivilegedStacks = img.Symbol("CONFIG_GEN_PRIV_STACKS")
	_, pinning := img.Symbol("CONFIG_LINKER_USE_PINNED_SECTION")
	if _, pinned := img.Symbol(pinnedStart); pinned && pinning && rules.PinnedMemory {
		l.pinnedUserMemory = span{value(pinnedStart), value("_app_smem_pinned_end")}
	}
	threadBytes := value("CONFIG_MAX_THREAD_BYTES")
	if threadBytes > maxThreadBytes {
		return l, errors.New("its CONFIG_MAX_THREAD_BYTES is over the limit of 4096; lower it")
	}
	l.ThreadBytes = int(threadBytes)
	return l, missing
}
