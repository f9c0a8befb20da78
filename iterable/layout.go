package iterable

import (
	"cmp"
	"errors"
	"slices"

	"zpost/elfparse"
)

// ErrIrregular means that a list is no array of one type, by design: it holds
// strings, or records of several types or sizes.
var ErrIrregular = errors.New("the list holds strings, or records of several types or sizes")

// Layout is a list seen as the array that C code steps through.
type Layout struct {
	// Element is the type of the elements. An entry may be an array of them.
	Element *elfparse.Type
	// Align is what the elements' addresses must be a multiple of, or 0 if that is unknown.
	Align uint64
	// Count is the number of whole elements between the bounds.
	Count int
	// Gaps holds the stretches between the bounds that belong to no element.
	Gaps []Gap
}

// TypeName names the element type without its qualifiers, as in "struct k_sem".
func (l Layout) TypeName() string {
	plain := *l.Element
	plain.Const, plain.Volatile = false, false
	return plain.String()
}

// Gap is padding within a list.
type Gap struct {
	Addr, Size uint64
}

// Layout finds the element type from the entries themselves, since a list need
// not be named after it. Only an empty list goes by its name. The error is
// [ErrIrregular], or says why the debug information does not tell.
func (l *List) Layout() (Layout, error) {
	layout, err := l.elementType()
	if err != nil {
		return Layout{}, err
	}
	size := layout.Element.Size
	filled := l.Size()
	note := func(gap Gap) {
		if gap.Size > 0 && !l.holdsUnnamedElements(gap, size) {
			layout.Gaps, filled = append(layout.Gaps, gap), filled-gap.Size
		}
	}
	if len(l.Entries) > 0 {
		note(Gap{l.Start, l.Entries[0].Addr - l.Start})
	}
	for _, e := range l.Entries {
		if gap := (Gap{e.Addr + e.Size, e.Padding}); e.RedZone > 0 {
			layout.Gaps, filled = append(layout.Gaps, gap), filled-gap.Size
		} else {
			note(gap)
		}
	}
	layout.Count = int(filled / size)
	return layout, nil
}

func (l *List) elementType() (layout Layout, err error) {
	var undescribed error
	for _, e := range l.Entries {
		variable, err := l.image.VariableAt(e.Addr)
		// GCC's -g1 lists global variables without their types.
		if errors.Is(err, elfparse.ErrNotDescribed) || err == nil && variable.Type.Kind == elfparse.KindVoid {
			undescribed = cmp.Or(err, elfparse.ErrNotDescribed)
			continue
		}
		if err != nil {
			return layout, err
		}
		t := elementOf(variable.Type)
		if layout.Element == nil {
			layout.Element = t
		}
		isText := t != variable.Type && t.Kind == elfparse.KindInt && t.Size == 1
		if isText || !sameType(t, layout.Element) || hasOpenEnd(t) {
			return layout, ErrIrregular
		}
		// One entry that asks for more does not raise what the others need.
		for _, align := range []uint64{t.Align, variable.Align} {
			if align != 0 && (layout.Align == 0 || align < layout.Align) {
				layout.Align = align
			}
		}
	}
	switch {
	case layout.Element == nil && undescribed != nil:
		return layout, undescribed
	case layout.Element == nil:
		if layout.Element, err = l.image.Struct(l.Name); err != nil {
			return layout, err
		}
		layout.Align = layout.Element.Align
	}
	size := layout.Element.Size
	if size == 0 || slices.ContainsFunc(l.Entries, func(e Entry) bool { return e.Size%size != 0 }) {
		return layout, ErrIrregular
	}
	return layout, nil
}

func elementOf(t *elfparse.Type) *elfparse.Type {
	for t.Kind == elfparse.KindArray && t.Elem != nil {
		t = t.Elem
	}
	return t
}

// sameType takes a wrapper for what it wraps, as k_fifo is a k_queue to its list.
func sameType(a, b *elfparse.Type) bool {
	a, b = unwrapped(a), unwrapped(b)
	return a.Kind == b.Kind && a.Size == b.Size && a.Name == b.Name
}

func unwrapped(t *elfparse.Type) *elfparse.Type {
	for len(t.Fields) > 0 && t.Fields[0].Type.Kind == elfparse.KindStruct && t.Fields[0].Type.Size == t.Size {
		t = t.Fields[0].Type
	}
	return t
}

// hasOpenEnd reports a struct with a flexible array member.
func hasOpenEnd(t *elfparse.Type) bool {
	if t.Kind != elfparse.KindStruct || len(t.Fields) == 0 {
		return false
	}
	last := t.Fields[len(t.Fields)-1].Type
	return last.Kind == elfparse.KindArray && last.Count < 0
}

// holdsUnnamedElements tells padding from elements whose symbols were stripped,
// as those of a prebuilt library may be. Padding repeats one byte, and so may
// variables that start as zero.
func (l *List) holdsUnnamedElements(gap Gap, size uint64) bool {
	if gap.Size%size != 0 {
		return false
	}
	end := gap.Addr + gap.Size
	if alignsNext := end&-end > gap.Size; !alignsNext && l.RAM > 0 {
		return true
	}
	data, err := l.image.Bytes(gap.Addr, gap.Size)
	return err != nil || slices.ContainsFunc(data, func(b byte) bool { return b != data[0] })
}
