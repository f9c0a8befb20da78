// Package sectionlist is the result of "zpost sections", as data and as tables.
package sectionlist

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/text/suggest"
	"zpost/iterable"
)

// List has the shape of schemas/sections.schema.json.
type List struct {
	Schema   int       `json:"schema"`
	Sections []Section `json:"sections"`
	// Unknown gives the reason for each kind of value that is null for want of input.
	Unknown []string `json:"unknown"`
}

// Section is one iterable section.
type Section struct {
	Name          string  `json:"name"`
	OutputSection *string `json:"output_section"`
	Start         uint64  `json:"start"`
	End           uint64  `json:"end"`
	Size          uint64  `json:"size"`
	ElementType   *string `json:"element_type"`
	ElementSize   *uint64 `json:"element_size"`
	// Irregular marks a list of strings or of mixed records, whose Count is that of its entries.
	Irregular bool   `json:"irregular"`
	Count     *int   `json:"count"`
	Padding   uint64 `json:"padding"`
	ROM       uint64 `json:"rom"`
	RAM       uint64 `json:"ram"`
	// Entries is there only for a section that was asked for by name.
	Entries []Entry `json:"entries,omitzero"`
}

// Entry is a variable in a section.
type Entry struct {
	Symbol  string  `json:"symbol"`
	Address uint64  `json:"address"`
	Size    uint64  `json:"size"`
	Padding uint64  `json:"padding"`
	Type    *string `json:"type"`
	File    *string `json:"file"`
	Line    *int    `json:"line"`
}

// Of lists every iterable section of a build, by name.
func Of(b *firmware.Build) (*List, error) {
	img, lists, err := listsOf(b)
	if err != nil {
		return nil, err
	}
	return describe(img, lists), nil
}

// listsOf refuses an image without lists, as Zephyr always has that of its devices.
func listsOf(b *firmware.Build) (*elfparse.Image, []*iterable.List, error) {
	img, err := b.Image()
	if err != nil {
		return nil, nil, err
	}
	lists := iterable.Lists(img)
	if len(lists) == 0 {
		_, err = img.DeviceListStart()
	}
	return img, lists, err
}

// Named gives one section with its entries. It also takes the name of the
// output section or of the start symbol.
func Named(b *firmware.Build, name string) (*List, error) {
	img, lists, err := listsOf(b)
	if err != nil {
		return nil, err
	}
	names := namesOf(lists)
	i := slices.Index(names, name)
	if i < 0 {
		i = slices.IndexFunc(names, func(n string) bool { return name == n+"_area" || name == "_"+n+"_list_start" })
	}
	switch {
	case len(lists) == 0:
		return nil, fmt.Errorf("%s: the image has no symbols that bound an iterable section", b.Path)
	case i < 0:
		return nil, fmt.Errorf("%s: no iterable section is named %q; the nearest names are %s", b.Path, name, strings.Join(suggest.Nearest(name, names, 3), ", "))
	}
	list := describe(img, lists[i:i+1])
	entries := make([]Entry, len(lists[i].Entries))
	for n, e := range lists[i].Entries {
		entries[n] = Entry{Symbol: e.Name, Address: e.Addr, Size: e.Size, Padding: e.Padding}
		if variable, err := img.VariableAt(e.Addr); err == nil {
			entries[n].Type, entries[n].Line = new(variable.Type.String()), document.OrNull(variable.Location.Line)
			entries[n].File = document.OrNull(b.Place(variable.Location.File, 0, variable.Unit.Dir).File)
		}
	}
	list.Sections[0].Entries = entries
	return list, nil
}

// Names lists the names of a build's sections, or none if it cannot be read.
func Names(b *firmware.Build) []string {
	_, lists, _ := listsOf(b) // a completion has nowhere to say why
	return namesOf(lists)
}

func namesOf(lists []*iterable.List) (names []string) {
	for _, l := range lists {
		names = append(names, l.Name)
	}
	return names
}

func describe(img *elfparse.Image, lists []*iterable.List) *List {
	list := &List{Schema: document.Schema, Sections: make([]Section, len(lists)), Unknown: []string{}}
	for i, l := range lists {
		s := &list.Sections[i]
		*s = Section{Name: l.Name, Start: l.Start, End: l.End, Size: l.Size(), ROM: l.ROM, RAM: l.RAM}
		if output := img.SectionAt(l.Start); output != nil && l.Size() > 0 {
			s.OutputSection = &output.Name
		}
		if reason := s.measure(l); reason != "" && !slices.Contains(list.Unknown, reason) {
			list.Unknown = append(list.Unknown, reason)
		}
	}
	if img.Relocatable() {
		list.Unknown = append(list.Unknown, "the image is relocatable, so its addresses are made up; zephyr.exe has the real ones")
	}
	return list
}

// measure fills in the elements, and returns the reason if it cannot.
func (s *Section) measure(l *iterable.List) (reason string) {
	layout, err := l.Layout()
	if err == nil {
		s.ElementType, s.ElementSize = new(layout.TypeName()), &layout.Element.Size
		for _, gap := range layout.Gaps {
			s.Padding += gap.Size
		}
		s.Count = &layout.Count
		return ""
	}
	s.Padding = l.Size()
	for _, e := range l.Entries {
		s.Padding -= min(e.Size, s.Padding)
	}
	switch {
	case l.Size() == 0:
		s.Count = new(0)
		return ""
	case errors.Is(err, iterable.ErrIrregular):
		s.Irregular, s.Count = true, new(len(l.Entries))
		return ""
	}
	if size, uniform := l.EntrySize(); uniform {
		s.ElementSize, s.Count = &size, new(len(l.Entries))
	}
	switch {
	case errors.Is(err, elfparse.ErrNoDWARF):
		return "element types are unknown, as the image has no debug information; sizes and counts come from its symbols"
	case errors.Is(err, elfparse.ErrNotDescribed):
		return "the debug information does not give the element type of " + l.Name
	}
	return err.Error()
}
