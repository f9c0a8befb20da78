// Package apisections tells which subsystem class a driver's API struct
// belongs to, whether it lies in that class's linker section, and which
// operations it fills in. It also writes the device enumeration header.
//
// The section bounds decide the class where an image has them, flat or nested.
// Otherwise the struct's type in DWARF does, so old images and misplaced
// structs have a class too.
package apisections

import (
	"cmp"
	"slices"
	"strings"

	"zpost/elfparse"
)

const typeSuffix = "_driver_api"

// Options is what a build knows about classes beyond its image.
type Options struct {
	// Tagged maps each struct type tagged __subsystem to the type that it
	// extends, or to "". It comes from the build's struct_tags.json.
	Tagged map[string]string
	// Types and Symbols give a class to further struct types and API symbols.
	Types, Symbols map[string]string
}

// Class is an API class that has a section in the image.
type Class struct {
	Name string // as in "gpio"
	Type string // as in "gpio_driver_api"
	// Start and End bound the class's own structs. ExtendedEnd also covers
	// those of the classes that extend it, and is End in the flat form.
	Start, End, ExtendedEnd uint64
}

func (c *Class) holds(addr uint64) bool { return c.Start <= addr && addr < c.ExtendedEnd }

// Catalog is the API classes of one image. It is safe for concurrent use.
type Catalog struct {
	image   *elfparse.Image
	options Options
	classes []*Class
	byType  map[string]*Class
	filled  []*Class // those whose range is not empty, the narrowest first
}

// New finds the API sections of img.
func New(img *elfparse.Image, options Options) *Catalog {
	c := &Catalog{image: img, options: options, byType: map[string]*Class{}}
	for _, start := range img.Symbols() {
		stem, isStart := strings.CutSuffix(start.Name, "_list_start")
		if !isStart || !strings.HasPrefix(stem, "_") {
			continue
		}
		structType := stem[1:]
		end, hasEnd := img.Symbol(stem + "_list_end")
		extended, nested := img.Symbol(stem + "_ext_end")
		if !hasEnd || c.byType[structType] != nil || !nested && !c.isClassType(structType) {
			continue
		}
		class := &Class{Name: className(structType), Type: structType, Start: start.Addr, End: end.Addr, ExtendedEnd: max(end.Addr, extended.Addr)}
		c.classes, c.byType[structType] = append(c.classes, class), class
	}
	slices.SortFunc(c.classes, func(a, b *Class) int { return cmp.Compare(a.Type, b.Type) })
	c.filled = slices.DeleteFunc(slices.Clone(c.classes), func(class *Class) bool { return class.ExtendedEnd <= class.Start })
	slices.SortStableFunc(c.filled, func(a, b *Class) int {
		// Of a child and a parent with nothing of its own, the child is narrower.
		return cmp.Or(cmp.Compare(a.ExtendedEnd-a.Start, b.ExtendedEnd-b.Start), cmp.Compare(b.End, a.End))
	})
	return c
}

// Classes lists by name the classes that have section bounds, empty ones too.
// An image from before API sections has none.
func (c *Catalog) Classes() []*Class { return c.classes }

func (c *Catalog) isClassType(structType string) bool {
	_, tagged := c.options.Tagged[structType]
	return tagged || strings.HasSuffix(structType, typeSuffix) && structType != typeSuffix
}

func className(structType string) string {
	if name, found := strings.CutSuffix(structType, typeSuffix); found {
		return name
	}
	return strings.TrimSuffix(structType, "_api")
}

// ancestors lists the classes that a tagged type extends, the nearest first.
func (c *Catalog) ancestors(structType string) (names []string) {
	for parent := c.options.Tagged[structType]; parent != "" && parent != structType; parent = c.options.Tagged[parent] {
		if slices.Contains(names, className(parent)) {
			break
		}
		names = append(names, className(parent))
	}
	return names
}
