package devhandles

import (
	"path/filepath"
	"slices"
	"strings"

	"zpost/elfparse"
)

const (
	modernPrefix = "__devicedeps_"
	oldPrefix    = "__devicehdl_"
)

// dialect is the form of array and source that an image's next link needs.
// Each trait has its own evidence, as releases gained them one at a time.
type dialect struct {
	modernNames   bool // "deps" in place of "handles"
	prefixedPaths bool // <zephyr/device.h>
	declAlign     bool // Z_DECL_ALIGN
	declared      bool // an extern line before each array
	requiresOnly  bool // no supported list, and a separator only before injected handles
	padded        bool // no further link may move addresses, so arrays keep their size
}

func dialectOf(img *elfparse.Image, entries []Entry) dialect {
	has := func(name string) bool { _, found := img.Symbol(name); return found }
	named := func(prefix string) bool {
		return slices.ContainsFunc(entries, func(e Entry) bool { return strings.HasPrefix(e.Deps.Name, prefix) })
	}
	var d dialect
	d.modernNames = named(modernPrefix)
	d.declared = d.modernNames || has("_device_list_start")
	d.declAlign = d.declared || named(oldPrefix+"dts_ord_")
	// The power domain flag came in the same release as the include prefix.
	d.prefixedPaths = d.declAlign || has("_PM_DEVICE_FLAG_PD") || has("CONFIG_LEGACY_INCLUDE_PATH")
	if d.prefixedPaths {
		return d
	}
	d.requiresOnly = !slices.ContainsFunc(entries, func(e Entry) bool { return separators(e.values) >= 2 })
	// Only the stage's name tells whether a middle link follows.
	stage := filepath.Base(img.Path())
	d.padded = stage == "zephyr_prebuilt.elf" || d.requiresOnly && stage != "zephyr_pre0.elf"
	return d
}

// encode lays out one final array, without padding.
func (d dialect) encode(lists Lists, spare int) []int16 {
	values := make([]int16, 0, len(lists.Requires)+len(lists.Injected)+len(lists.Supports)+spare+3)
	add := func(handles []int) {
		for _, handle := range handles {
			values = append(values, int16(handle))
		}
	}
	add(lists.Requires)
	if !d.requiresOnly || len(lists.Injected) > 0 {
		values = append(values, separator)
		add(lists.Injected)
	}
	if !d.requiresOnly {
		values = append(values, separator)
		add(lists.Supports)
		values = append(values, make([]int16, spare)...)
	}
	return append(values, terminator)
}

// pad fills values with terminators up to size.
func pad(values []int16, size int) []int16 {
	for len(values) < size {
		values = append(values, terminator)
	}
	return values
}
