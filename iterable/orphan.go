package iterable

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"zpost/elfparse"
)

// Orphan is an entry that was meant for a list and lies outside its bounds.
type Orphan struct {
	// List is the name of the list, which may have no bounds at all.
	List string
	// Symbol names the entry. Its Name is empty if the image has no symbol for it.
	Symbol elfparse.Symbol
	// Section is the output section that the entry ended up in.
	Section *elfparse.Section
}

// Orphans finds the entries that lists leave out, ordered by list and address.
// One kind has become an output section of its own, as no rule of the linker
// script takes it. The other lies in its list's output section, beyond the bounds.
func Orphans(img *elfparse.Image, lists []*List) []Orphan {
	byName := make(map[string]*List, len(lists))
	for _, l := range lists {
		byName[l.Name] = l
	}
	var orphans []Orphan
	for _, section := range img.Sections() {
		if name := listOfInputSection(section.Name); name != "" {
			orphans = append(orphans, uncollected(img, section, name, byName[name])...)
		} else if list := byName[listOfOutputSection(section.Name)]; list != nil {
			orphans = append(orphans, beyondBounds(img, section, list, lists)...)
		}
	}
	slices.SortStableFunc(orphans, func(a, b Orphan) int { return cmp.Compare(a.List, b.List) })
	return orphans
}

// listOfInputSection returns the NAME of ._NAME.static.KEY, or "".
func listOfInputSection(section string) string {
	rest, hasPrefix := strings.CutPrefix(section, "._")
	name, _, isEntry := strings.Cut(rest, ".static.")
	if !hasPrefix || !isEntry {
		return ""
	}
	return name
}

// listOfOutputSection returns the list that an output section may be named
// after. Zephyr's macros add "_area"; scripts written by hand vary.
func listOfOutputSection(section string) string {
	for _, suffix := range []string{"_area", "_sections", "_section", "_list"} {
		if name, found := strings.CutSuffix(section, suffix); found {
			return strings.TrimPrefix(name, ".")
		}
	}
	return strings.TrimPrefix(section, ".")
}

func (l *List) holds(addr uint64) bool { return l != nil && l.Start <= addr && addr < l.End }

func entriesIn(img *elfparse.Image, section *elfparse.Section) []Entry {
	end := section.Addr + section.Size
	return entriesOf(img.SymbolsIn(section.Addr, end), end)
}

func uncollected(img *elfparse.Image, section *elfparse.Section, name string, list *List) (orphans []Orphan) {
	entries := entriesIn(img, section)
	if len(entries) == 0 {
		entries = []Entry{{Symbol: elfparse.Symbol{Addr: section.Addr, Size: section.Size}}}
	}
	for _, e := range entries {
		if !list.holds(e.Addr) {
			orphans = append(orphans, Orphan{name, e.Symbol, section})
		}
	}
	return orphans
}

// beyondBounds asks for the list's type, since a linker script may put other
// things, or other lists, into the same output section on purpose.
func beyondBounds(img *elfparse.Image, section *elfparse.Section, list *List, all []*List) (orphans []Orphan) {
	if list.Start <= section.Addr && section.Addr+section.Size <= list.End {
		return nil
	}
	outside := slices.DeleteFunc(entriesIn(img, section), func(e Entry) bool {
		return slices.ContainsFunc(all, func(l *List) bool { return l.holds(e.Addr) })
	})
	if len(outside) == 0 {
		return nil
	}
	belongs := list.resemblance()
	for _, e := range outside {
		if belongs(e) {
			orphans = append(orphans, Orphan{list.Name, e.Symbol, section})
		}
	}
	return orphans
}

// resemblance returns a test for variables like the list's own. Without debug
// information it goes by the size that they share.
func (l *List) resemblance() func(Entry) bool {
	layout, err := l.elementType()
	if errors.Is(err, elfparse.ErrNoDWARF) {
		size, uniform := l.EntrySize()
		return func(e Entry) bool { return len(l.Entries) == 0 || uniform && e.Size == size }
	}
	return func(e Entry) bool {
		variable, unknown := l.image.VariableAt(e.Addr)
		return err == nil && unknown == nil && sameType(elementOf(variable.Type), layout.Element)
	}
}
