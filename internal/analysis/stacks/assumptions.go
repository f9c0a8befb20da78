package stacks

import (
	"fmt"
	"slices"
	"strconv"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
	"zpost/internal/read/settings"
)

// recursion is one of Zephyr's own, which ends for a reason that the code does not show.
type recursion struct {
	function string
	depth    int
	reason   string
}

func zephyrRecursions() []recursion {
	return []recursion{}
}

// assume takes the user's word before the table's.
func (w *walker) assume(b *firmware.Build) {
	w.sizes, w.outside = map[*calls.Function]*Assumption{}, map[uint64]*Assumption{}
	for _, item := range b.Settings.Stacks.Assume {
		if item.Domain != "" && b.Domain != "" && item.Domain != b.Domain {
			continue
		}
		if err := w.addAssumption(item); err != nil {
			b.Warn(fmt.Errorf("%s:%d: %w", b.Settings.Path, item.Line, err))
		}
	}
	for _, r := range zephyrRecursions() {
		for _, f := range w.graph.Named(r.function) {
			w.addDepth(Assumption{Function: f, Depth: r.depth, Reason: r.reason})
		}
	}
}

func (w *walker) addAssumption(item settings.StackAssumption) error {
	given := Assumption{Depth: item.Depth, Size: item.Size, Reason: item.Reason, ByUser: true}
	if addr, isOutside := w.outsideAddress(item.Function); isOutside && item.Depth == 0 {
		w.outside[addr] = &given
		return nil
	}
	found, err := w.graph.Find(item.Function)
	for _, f := range found {
		if given.Function = f; item.Depth > 0 {
			w.addDepth(given)
		} else {
			w.sizes[f] = new(given)
		}
	}
	return err
}

// outsideAddress finds code that the image only has an address for, by that or by its symbol.
func (w *walker) outsideAddress(name string) (uint64, bool) {
	addr, err := strconv.ParseUint(name, 0, 64)
	if sym, found := w.graph.Program.Image.Symbol(name); found {
		addr, err = sym.Addr, nil
	}
	addr = w.graph.Program.CodeAddress(addr)
	return addr, err == nil && w.graph.At(addr) == nil
}

func (w *walker) addDepth(a Assumption) {
	if !slices.ContainsFunc(w.depths, func(other Assumption) bool { return other.Function == a.Function }) {
		w.depths = append(w.depths, a)
	}
}
