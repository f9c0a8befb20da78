package debuginfo

import (
	"slices"

	"zpost/internal/elf/die"
)

// Inlines reports whether the function holds an inlined copy of one with that name.
func (f *Function) Inlines(name string) bool {
	if f == nil {
		return false
	}
	f.scopesOnce.Do(f.readScopes)
	for n, s := range f.scopes {
		if n == 0 || s.frame != n {
			continue
		}
		if d, err := ReadDeclaration(f.info.data, s.offset); err == nil && d.Name == name {
			return true
		}
	}
	return false
}

// LinkTimeOptimised reports whether GCC has made some code at link time, across source files.
func (i *Info) LinkTimeOptimised() bool {
	return i != nil && slices.ContainsFunc(i.data.Units, func(unit *die.Unit) bool {
		root, err := unit.Root()
		return err == nil && root.Text(die.AttrName) == linkTimeUnit
	})
}

// linkTimeUnit is GCC's name for a unit that has no source file.
const linkTimeUnit = "<artificial>"
