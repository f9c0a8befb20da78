// Package iterable reads the iterable sections of a Zephyr image, and writes
// the linker script and CMake text that declare them.
//
// An iterable section is an array that the linker assembles: each source file
// puts variables into input sections named ._NAME.static.KEY, and the linker
// script gathers them between _NAME_list_start and _NAME_list_end. [Lists] goes
// by those symbols, as an empty list has no output section and several lists
// can share one. [List.Layout] tells whether C code can step through a list,
// [Orphans] finds the entries that were left out, and [NewPlan] lays out new lists.
package iterable

import (
	"cmp"
	"slices"
	"strings"

	"zpost/elfparse"
)

// List is one iterable section.
type List struct {
	// Name is the list's name in the source, which is most often a struct's.
	Name       string
	Start, End uint64
	// Entries holds the variables between the bounds, by address and without aliases.
	Entries []Entry
	// ROM and RAM are the bytes that the list takes up in each.
	ROM, RAM uint64

	image *elfparse.Image
}

// Entry is a variable in a list. An array stands for several elements.
type Entry struct {
	elfparse.Symbol
	// Padding counts the bytes up to the next entry or the end of the list.
	Padding uint64
}

// Size is the distance between the bounds.
func (l *List) Size() uint64 { return l.End - l.Start }

// EntrySize returns the size that all entries have, if there are any and they
// agree. Without debug information it is the best sign of the element's size.
func (l *List) EntrySize() (size uint64, uniform bool) {
	if len(l.Entries) == 0 || slices.ContainsFunc(l.Entries, func(e Entry) bool { return e.Size != l.Entries[0].Size }) {
		return 0, false
	}
	return l.Entries[0].Size, true
}

// Lists returns the lists of img by name, the empty ones too.
func Lists(img *elfparse.Image) []*List {
	var lists []*List
	for _, start := range img.Symbols() {
		name, endName := boundsOf(start.Name)
		if name == "" || !isBound(start) {
			continue
		}
		if end, found := img.Symbol(endName); found && isBound(end) && end.Addr >= start.Addr {
			lists = append(lists, &List{Name: name, Start: start.Addr, End: end.Addr, image: img})
		}
	}
	// Some linker scripts keep a list's old bounds beside its new ones.
	slices.SortStableFunc(lists, func(a, b *List) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(b.Size(), a.Size())) })
	lists = slices.CompactFunc(lists, func(a, b *List) bool { return a.Name == b.Name })
	budget := maxNesting * len(img.Symbols())
	for _, l := range lists {
		if l.Size() > 0 && budget > 0 {
			budget -= l.fill()
		}
	}
	return lists
}

// maxNesting bounds the work on a damaged image whose lists all overlap.
const maxNesting = 8

// isBound tells a linker's symbol from a variable that happens to be named like one.
func isBound(sym elfparse.Symbol) bool {
	return sym.Kind != elfparse.SymbolFunction && sym.Size == 0
}

// boundsOf returns the list that a symbol starts, and the symbol that ends it.
func boundsOf(symbol string) (name, end string) {
	stem, isStart := strings.CutSuffix(symbol, "_start")
	if !isStart || !strings.HasPrefix(stem, "_") {
		return "", ""
	}
	if name, isList := strings.CutSuffix(stem[1:], "_list"); isList {
		return name, stem + "_end"
	}
	// These had bounds of their own making until about Zephyr 3.4.
	switch stem {
	case "__device", "__font_entry", "__log_backends", "__log_const", "__log_dynamic", "__log_strings", "__net_if", "__net_if_dev",
		"__net_l2", "__pm_device_slots", "__shell_dynamic_subcmds", "__shell_root_cmds", "__shell_subcmds":
		return stem[2:], stem + "_end"
	}
	return "", ""
}

// fill reads the entries and the cost, and returns how many symbols it visited.
func (l *List) fill() int {
	symbols := l.image.SymbolsIn(l.Start, l.End)
	l.Entries = entriesOf(symbols, l.End)
	rom, ram := l.image.Footprint(l.Start)
	if rom {
		l.ROM = l.Size()
	}
	if ram {
		l.RAM = l.Size()
	}
	return len(symbols)
}

// entriesOf leaves out the symbols that name nothing, or a part of another.
func entriesOf(symbols []elfparse.Symbol, end uint64) []Entry {
	entries := make([]Entry, 0, len(symbols))
	var covered uint64
	for _, sym := range symbols {
		if sym.Size == 0 || sym.Addr < covered {
			continue
		}
		if len(entries) > 0 {
			entries[len(entries)-1].Padding = sym.Addr - covered
		}
		covered = sym.Addr + min(sym.Size, end-sym.Addr)
		entries = append(entries, Entry{Symbol: sym, Padding: end - covered})
	}
	return entries
}
