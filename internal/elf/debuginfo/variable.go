package debuginfo

import "sort"

// Variable is a variable with a fixed address.
type Variable struct {
	// Size is that of the type, or more where a flexible array member has elements.
	Addr, Size uint64
	Type       *Type
}

type variableList struct {
	all []Variable
	// furthest gives, for each variable, the one that ends last of it and those before it.
	furthest []int
}

// Variables lists by address every linked variable with a fixed address, the
// statics of functions too.
func (i *Info) Variables() []Variable {
	if i == nil {
		return nil
	}
	return i.variables().all
}

// VariableAt returns the variable that contains addr.
func (i *Info) VariableAt(addr uint64) (Variable, bool) {
	if i == nil {
		return Variable{}, false
	}
	list := i.variables()
	last := sort.Search(len(list.all), func(n int) bool { return list.all[n].Addr > addr }) - 1
	if last < 0 {
		return Variable{}, false
	}
	if v := list.all[list.furthest[last]]; addr-v.Addr < v.Size {
		return v, true
	}
	return Variable{}, false
}

func (i *Info) readVariables() variableList {
	indexed := i.index().Variables
	list := variableList{make([]Variable, 0, len(indexed)), make([]int, 0, len(indexed))}
	// Each copy of an inline function describes its statics again.
	type identity struct {
		addr uint64
		name string
	}
	seen := make(map[identity]bool, len(indexed))
	var furthest int
	var reach uint64
	for _, entry := range indexed {
		d, err := ReadDeclaration(i.data, entry.Offset)
		if err != nil || seen[identity{entry.Addr, d.Name}] {
			continue
		}
		seen[identity{entry.Addr, d.Name}] = true
		v := Variable{Addr: entry.Addr, Size: i.image.SymbolSize(d.symbolName(), entry.Addr), Type: i.typeAt(d.Type, 0)}
		if v.Type != nil {
			v.Size = max(v.Size, v.Type.Size)
		}
		if end := v.Addr + v.Size; end > reach {
			furthest, reach = len(list.all), end
		}
		list.all, list.furthest = append(list.all, v), append(list.furthest, furthest)
	}
	return list
}
