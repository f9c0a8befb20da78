package elfparse

import (
	"errors"
	"fmt"

	"zpost/internal/elf/die"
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
	for rest, passed := index.variables, true; passed && len(rest) > 0; {
		var nearest []indexed
		rest, nearest = splitNearest(rest, addr)
		for _, candidate := range nearest {
			decl, err := readDeclaration(img.debug.data, candidate.offset)
			if err != nil {
				return Variable{}, img.unreadableDWARF(err)
			}
			if !img.linked(decl.name, candidate.addr) {
				continue
			}
			t, err := img.typeAt(decl.typeOffset)
			if err != nil {
				return Variable{}, err
			}
			if addr-candidate.addr < t.Size {
				return decl.variable(candidate.addr, t), nil
			}
			if t.Size > 0 {
				passed = false
			} else if candidate.addr == addr && empty == nil {
				empty = new(decl.variable(addr, t))
			}
		}
	}
	if empty != nil {
		return *empty, nil
	}
	return Variable{}, index.miss("variable", addr)
}

// FunctionAt returns the function whose code contains addr, which may have the
// Thumb bit set. Its errors are those of VariableAt.
func (img *Image) FunctionAt(addr uint64) (Function, error) {
	index, err := img.debugIndex()
	if err != nil {
		return Function{}, err
	}
	_, nearest := splitNearest(index.functions, addr)
	for _, candidate := range nearest {
		if addr >= candidate.end {
			continue
		}
		decl, err := readDeclaration(img.debug.data, candidate.offset)
		if err != nil {
			return Function{}, img.unreadableDWARF(err)
		}
		if img.linked(decl.name, candidate.addr) {
			return Function{Name: decl.name, Location: decl.location(), Unit: decl.unit()}, nil
		}
	}
	return Function{}, index.miss("function", addr)
}

// linked tells what really lies at address 0 from all that the linker discarded
// and left there.
func (img *Image) linked(name string, addr uint64) bool {
	if addr != 0 {
		return true
	}
	symbol, ok := img.Symbol(name)
	return ok && symbol.Addr == 0 && symbol.Size > 0
}

// Struct returns the struct or class of that name. If source files define it in
// different ways, the first in link order counts, and one at file scope before
// any in a namespace. Its errors are those of VariableAt.
func (img *Image) Struct(name string) (*Type, error) {
	data, err := img.debugData()
	if err != nil {
		return nil, err
	}
	if offset, ok := img.structIndex(data)[name]; ok {
		return img.typeAt(offset)
	}
	if index, err := img.debugIndex(); err == nil && index.damage != nil {
		return nil, index.damage
	}
	return nil, fmt.Errorf("struct %s is %w", name, ErrNotDescribed)
}

// declaration is what the source says of a variable or a function. Compilers
// spread it over several entries: the definition may point to an extern
// declaration, and an inlined or link-time-optimised one to its original.
type declaration struct {
	name       string
	typeOffset int
	align      uint64
	line       uint64
	file       uint64
	fileUnit   *die.Unit // whose line table numbers file
	sourceUnit *die.Unit
}

// readDeclaration takes each fact from the first entry that has it.
func readDeclaration(data *die.Data, offset int) (d declaration, err error) {
	const maxLinks = 8
	var e die.Entry
	for range maxLinks {
		if err := data.Read(offset, &e); err != nil {
			return d, err
		}
		if err := d.complete(&e); err != nil {
			return d, err
		}
		link := die.AttrSpecification
		if e.Has(die.AttrAbstractOrigin) {
			link = die.AttrAbstractOrigin
		}
		if offset, err = e.Ref(link); offset == 0 {
			return d, err
		}
	}
	return d, errors.New("declarations refer to each other in a circle")
}

func (d *declaration) complete(e *die.Entry) (err error) {
	d.sourceUnit = e.Unit
	if d.align == 0 {
		d.align, _ = e.Constant(die.AttrAlignment)
	}
	if d.line == 0 {
		d.line, _ = e.Constant(die.AttrDeclLine)
	}
	if file, ok := e.Constant(die.AttrDeclFile); ok && d.fileUnit == nil {
		d.file, d.fileUnit = file, e.Unit
	}
	if d.name == "" {
		d.name, err = e.Name()
	}
	if d.typeOffset == 0 && err == nil {
		d.typeOffset, err = e.Ref(die.AttrType)
	}
	return err
}

func (d *declaration) location() Location {
	if d.fileUnit == nil {
		return Location{}
	}
	file := d.fileUnit.File(d.file)
	if file == "" {
		return Location{}
	}
	return Location{File: file, Line: max(int(int32(d.line)), 0)}
}

func (d *declaration) unit() Unit {
	return Unit{File: d.sourceUnit.Source(), Dir: d.sourceUnit.Dir()}
}

func (d *declaration) variable(addr uint64, t *Type) Variable {
	// A packed struct can pass for a plain one, until a variable of it asks for
	// less than it seemed to need, or asks for nothing and was given less.
	if d.align < t.Align && (d.align != 0 || addr%t.Align != 0) {
		t = new(*t)
		t.Align = 0
	}
	return Variable{Name: d.name, Addr: addr, Type: t, Align: d.align, Location: d.location(), Unit: d.unit()}
}
