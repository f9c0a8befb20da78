package debuginfo

import (
	"slices"

	"zpost/internal/elf/die"
)

// Where GCC finds two functions identical, it may keep code for both and yet
// give the entry of the second no address. That is common with a driver's small
// operations. Such an entry is found by the symbol's name, within the unit that
// the code belongs to.

func (i *Info) foldedFunction(addr uint64) *Function {
	name, code, ok := i.image.FunctionSymbol(addr)
	if !ok {
		return nil
	}
	return i.folded.get(code, func() *Function {
		_, nearest := SplitNearest(i.unitCode(), code.Low)
		if len(nearest) == 0 || code.High > nearest[0].End {
			return nil
		}
		var root die.Entry
		if !i.read(nearest[0].Offset, &root) {
			return nil
		}
		offset, ok := i.codelessIn(root.Unit)[name]
		if !ok && root.Text(die.AttrName) == linkTimeUnit {
			offset, ok = i.codelessBeforeLTO(name, root.Unit, code)
		}
		if !ok {
			return nil
		}
		f := i.readFunction(offset)
		if f != nil {
			f.unit, f.parts = root.Unit, []die.Range{code}
		}
		return f
	})
}

// codelessBeforeLTO is for code in a unit that link-time optimisation made. The
// entry is then in another, and its file tells it from others of that name.
func (i *Info) codelessBeforeLTO(name string, codeUnit *die.Unit, code die.Range) (offset int, ok bool) {
	file, _ := i.lineAt(codeUnit, code, code.Low)
	i.spend(len(i.data.Units))
	for _, unit := range i.data.Units {
		if offset, ok := i.codelessIn(unit)[name]; ok {
			if d, err := ReadDeclaration(i.data, offset); err == nil && i.path(d.file) == i.path(file) {
				return offset, true
			}
		}
	}
	return 0, false
}

func (i *Info) codelessIn(unit *die.Unit) map[string]int {
	return i.codeless.get(unit, func() map[string]int { return i.readCodeless(unit) })
}

// readUnitCode lists by address the code of each unit, with its root entry.
func (i *Info) readUnitCode() []Indexed {
	var code []Indexed
	var ranges []die.Range
	for _, unit := range i.data.Units {
		root, err := unit.Root()
		if err != nil || i.exhausted() {
			continue
		}
		ranges = root.AppendRanges(ranges[:0])
		i.spend(len(ranges))
		for _, r := range ranges {
			if r.Low != 0 { // or else it may be discarded
				code = append(code, Indexed{r.Low, r.High, root.Offset})
			}
		}
	}
	slices.SortFunc(code, compareIndexed)
	return code
}

// readCodeless finds, by symbol name, the functions that a unit defines without an address.
func (i *Info) readCodeless(unit *die.Unit) map[string]int {
	offsets := map[string]int{}
	w := unit.Walk(die.Tags(die.TagSubprogram))
	for w.Next() {
		if e := &w.Entry; !e.Flag(die.AttrDeclaration) && !e.HasCode() {
			if d, err := ReadDeclaration(i.data, e.Offset); err == nil {
				offsets[d.symbolName()] = e.Offset
			}
		}
	}
	if !i.finished(&w) {
		return nil
	}
	return offsets
}
