package apisections

import (
	"fmt"

	"zpost/elfparse"
)

// maxMembers bounds the walk over a type, which damaged DWARF can make vast.
const maxMembers = 10_000

// Operation is one function pointer of an API struct.
type Operation struct {
	// Name is the member, such as "pin_configure", or "i2c_api.transfer" for
	// one of an embedded struct.
	Name string
	// Addr is the function's first byte, or 0 for a null pointer.
	Addr uint64
	// Function is the symbol at Addr. Its Name is empty if there is none.
	Function elfparse.Symbol
}

// Operations lists the function pointers of api in the struct's order. It needs
// the struct's type, and returns api.TypeErr without it. A null API has none.
func (c *Catalog) Operations(api API) ([]Operation, error) {
	if api.Type == nil {
		return nil, api.TypeErr
	}
	walk := operationWalk{image: c.image}
	err := walk.members(api.Type, api.Addr, "")
	return walk.found, err
}

type operationWalk struct {
	image   *elfparse.Image
	found   []Operation
	visited int
}

func (w *operationWalk) members(t *elfparse.Type, addr uint64, prefix string) error {
	for _, field := range t.Fields {
		if w.visited++; w.visited > maxMembers {
			return fmt.Errorf("%s: an API struct is over the limit of %d members; the debug information is damaged", w.image.Path(), maxMembers)
		}
		var err error
		switch member := field.Type; {
		case member.Kind == elfparse.KindPointer && member.Elem != nil && member.Elem.Kind == elfparse.KindFunc:
			err = w.add(prefix+field.Name, addr+field.Offset)
		case field.Name == "":
			err = w.members(member, addr+field.Offset, prefix)
		default:
			err = w.members(member, addr+field.Offset, prefix+field.Name+".")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *operationWalk) add(name string, slot uint64) error {
	addr, err := w.image.CodePointer(slot)
	if err != nil {
		return err
	}
	operation := Operation{Name: name, Addr: addr}
	if addr != 0 {
		operation.Function, _ = w.image.SymbolAt(addr)
	}
	w.found = append(w.found, operation)
	return nil
}
