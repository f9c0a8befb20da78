// Package lists finds the iterable sections of a build.
package lists

import (
	"sync"

	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/iterable"
)

// List is one iterable section.
type List struct {
	*iterable.List
	// Layout is [iterable.List.Layout], which reads DWARF, done at most once.
	Layout func() (iterable.Layout, error)
	// Output is the output section that the list starts in, or nil.
	Output *elfparse.Section
}

// Lists is all the iterable sections of an image.
type Lists struct {
	// All is sorted by name, and holds the empty lists too.
	All []List
	// Orphans finds the entries that the lists leave out.
	Orphans func() []iterable.Orphan
}

// Of finds the lists.
func Of(b *firmware.Build) (*Lists, error) { return firmware.Once(b, read) }

func read(b *firmware.Build) (*Lists, error) {
	img, err := b.Image()
	if err != nil {
		return nil, err
	}
	found := iterable.Lists(img)
	lists := &Lists{Orphans: sync.OnceValue(func() []iterable.Orphan { return iterable.Orphans(img, found) })}
	for _, l := range found {
		lists.All = append(lists.All, List{l, sync.OnceValues(l.Layout), img.SectionAt(l.Start)})
	}
	return lists, nil
}
