package elfparse

import (
	"fmt"

	"zpost/internal/elf/debuginfo"
)

// Location is a place in the source. The zero value means that it is unknown.
type Location struct {
	// File is the path that the compiler saw, joined with the directory it ran
	// in. It has forward slashes, also if the image was built on Windows.
	File string
	Line int
}

// String gives "file:line", or as much of it as is known.
func (l Location) String() string {
	if l.File == "" || l.Line == 0 {
		return l.File
	}
	return fmt.Sprintf("%s:%d", l.File, l.Line)
}

// Unit is a compilation unit. Its paths are written like Location.File.
type Unit struct {
	File string // the file that was compiled
	Dir  string // where the compiler ran: for Zephyr, the build directory
}

// Variable is a variable as the debug information describes it.
type Variable struct {
	Name string // as in the source, without a namespace or a function's name
	Addr uint64
	Type *Type
	// Align is the alignment that the definition asks for, or 0 if it leaves
	// that to the type. Where it or the address shows that the type needs less
	// than its members suggest, Type.Align is 0.
	Align    uint64
	Location Location
	Unit     Unit
}

// Function is a function as the debug information describes it.
type Function struct {
	Name     string // as in the source, without a namespace or a class
	Location Location
	Unit     Unit
}

// VariableAt returns the variable that starts at addr or contains it. The error
// wraps ErrNoDWARF or ErrNotDescribed, or tells of damage.
func (img *Image) VariableAt(addr uint64) (Variable, error) {
	index, err := img.debugIndex()
	if err != nil {
		return Variable{}, err
	}
	var empty *Variable
	// Empty variables take no room, so the search goes on behind them.
	for rest, passed := index.Variables, true; passed && len(rest) > 0; {
		var nearest []debuginfo.Indexed
		rest, nearest = debuginfo.SplitNearest(rest, addr)
		for _, candidate := range nearest {
			decl, err := debuginfo.ReadDeclaration(img.debug.data, candidate.Offset)
			if err != nil {
				return Variable{}, img.unreadableDWARF(err)
			}
			t, err := img.typeAt(decl.Type)
			if err != nil {
				return Variable{}, err
			}
			if addr-candidate.Addr < t.Size {
				return declaredVariable(decl, candidate.Addr, t), nil
			}
			if t.Size > 0 {
				passed = false
			} else if candidate.Addr == addr && empty == nil {
				empty = new(declaredVariable(decl, addr, t))
			}
		}
	}
	if empty != nil {
		return *empty, nil
	}
	return Variable{}, img.notIndexed(index, "variable", addr)
}

// FunctionAt returns the function whose code contains addr, which may have the
// Thumb bit set. Its errors are those of VariableAt.
func (img *Image) FunctionAt(addr uint64) (Function, error) {
	index, err := img.debugIndex()
	if err != nil {
		return Function{}, err
	}
	part, ok := index.FunctionAt(addr)
	if !ok {
		return Function{}, img.notIndexed(index, "function", addr)
	}
	decl, err := debuginfo.ReadDeclaration(img.debug.data, part.Offset)
	if err != nil {
		return Function{}, img.unreadableDWARF(err)
	}
	return Function{Name: decl.Name, Location: declaredLocation(decl), Unit: declaredUnit(decl)}, nil
}

// notIndexed is the error for something that the index does not hold.
func (img *Image) notIndexed(index *debuginfo.Index, what string, addr uint64) error {
	if index.Damage != nil {
		return img.unreadableDWARF(index.Damage)
	}
	return fmt.Errorf("the %s at %#x is %w", what, addr, ErrNotDescribed)
}

// Struct returns the struct or class of that name. If source files define it in
// different ways, the first in link order counts, and one at file scope before
// any in a namespace. Its errors are those of VariableAt.
func (img *Image) Struct(name string) (*Type, error) {
	info, err := img.debugInfo()
	if err != nil {
		return nil, err
	}
	if offset, ok := info.StructEntry(name); ok {
		return img.typeAt(offset)
	}
	if damage := info.Index().Damage; damage != nil {
		return nil, img.unreadableDWARF(damage)
	}
	return nil, fmt.Errorf("struct %s is %w", name, ErrNotDescribed)
}

func declaredLocation(d debuginfo.Declaration) Location {
	file := d.File()
	if file == "" {
		return Location{}
	}
	return Location{File: file, Line: d.Line}
}

func declaredUnit(d debuginfo.Declaration) Unit {
	return Unit{File: d.Unit.Source(), Dir: d.Unit.Dir()}
}

func declaredVariable(d debuginfo.Declaration, addr uint64, t *Type) Variable {
	// A packed struct can pass for a plain one, until a variable of it asks for
	// less than it seemed to need, or asks for nothing and was given less.
	if d.Align < t.Align && (d.Align != 0 || addr%t.Align != 0) {
		t = new(*t)
		t.Align = 0
	}
	return Variable{Name: d.Name, Addr: addr, Type: t, Align: d.Align, Location: declaredLocation(d), Unit: declaredUnit(d)}
}
