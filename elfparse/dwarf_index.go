package elfparse

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"zpost/internal/elf/die"
)

// debugIndex finds entries of .debug_info by address. It is made in one pass
// that decodes no name and no type.
type debugIndex struct {
	variables, functions []indexed // by address
	// damage is why some unit could not be read to its end. The rest of the
	// index still answers, but a miss then proves nothing.
	damage error
}

type indexed struct {
	addr, end uint64 // a variable's end is not known until its type is read
	offset    int
}

func (img *Image) debugIndex() (*debugIndex, error) {
	data, err := img.debugData()
	if err != nil {
		return nil, err
	}
	index := &img.debug.index
	img.debug.indexOnce.Do(func() {
		parts, err := mapUnits(data.Units, func() func(*die.Unit) (debugIndex, error) { return indexUnit })
		index.damage = img.unreadableDWARF(err)
		for _, part := range parts {
			index.variables = append(index.variables, part.variables...)
			index.functions = append(index.functions, part.functions...)
		}
		slices.SortFunc(index.variables, compareIndexed)
		slices.SortFunc(index.functions, compareIndexed)
	})
	return index, nil
}

func compareIndexed(a, b indexed) int {
	return cmp.Or(cmp.Compare(a.addr, b.addr), cmp.Compare(a.offset, b.offset))
}

func indexUnit(unit *die.Unit) (debugIndex, error) {
	var index debugIndex
	var ranges []die.Range
	w := unit.Walk(die.Tags(die.TagVariable, die.TagSubprogram))
	for w.Next() {
		e := &w.Entry
		if e.Tag == die.TagSubprogram {
			ranges = e.AppendRanges(ranges[:0])
			for _, r := range ranges {
				index.functions = append(index.functions, indexed{r.Low, r.High, e.Offset})
			}
			continue
		}
		addr, fixed, err := e.Address()
		if err != nil {
			return index, err
		}
		if fixed {
			index.variables = append(index.variables, indexed{addr: addr, offset: e.Offset})
		}
	}
	return index, w.Err()
}

// splitNearest splits a sorted list into the entries with the greatest address
// that is at most addr, and those before them.
func splitNearest(list []indexed, addr uint64) (before, nearest []indexed) {
	end := sort.Search(len(list), func(i int) bool { return list[i].addr > addr })
	start := sort.Search(end, func(i int) bool { return list[i].addr == list[end-1].addr })
	return list[:start], list[start:end]
}

// miss is the error for something that the index does not hold.
func (index *debugIndex) miss(what string, addr uint64) error {
	if index.damage != nil {
		return index.damage
	}
	return fmt.Errorf("the %s at %#x is %w", what, addr, ErrNotDescribed)
}

// structIndex maps a name to the first definition of that struct at file scope,
// or else to the first in a namespace, a class or a function.
func (img *Image) structIndex(data *die.Data) map[string]int {
	type definition struct {
		name   string
		offset int
		nested bool
	}
	scan := func(unit *die.Unit) ([]definition, error) {
		var found []definition
		w := unit.Walk(die.Tags(die.TagStruct, die.TagClass))
		for w.Next() {
			if e := &w.Entry; e.Has(die.AttrName) && !e.Flag(die.AttrDeclaration) {
				found = append(found, definition{e.Text(die.AttrName), e.Offset, w.Depth > 1})
			}
		}
		return found, w.Err()
	}
	d := &img.debug
	d.structsOnce.Do(func() {
		// Damage is reported on a miss, from the index by address.
		parts, _ := mapUnits(data.Units, func() func(*die.Unit) ([]definition, error) { return scan })
		d.structs = map[string]int{}
		for _, nested := range []bool{false, true} {
			for _, part := range parts {
				for _, s := range part {
					if s.nested == nested && d.structs[s.name] == 0 {
						d.structs[s.name] = s.offset
					}
				}
			}
		}
	})
	return d.structs
}
