package drivers

import (
	"fmt"

	"zpost/elfparse"
	"zpost/internal/firmware"
)

// Object is what a device's config or data pointer points to: a whole variable,
// or the device's part of one, such as an element of a driver's array.
type Object struct {
	Addr uint64
	// Name is the variable, or a part such as "ports[1]". It is empty if no
	// symbol covers Addr, as when the pointer is a register address or a number.
	Name string
	// Size is in bytes. It can be known and 0, as drivers do define empty structs.
	Size      uint64
	SizeKnown bool
	// Section is nil if Addr lies outside the image.
	Section *elfparse.Section
	// Type is nil if it is unknown, and then TypeErr says why.
	Type    *elfparse.Type
	TypeErr error
}

type objectFinder struct {
	img *elfparse.Image
	// divided holds the addresses of the variables that some device points into the middle of.
	divided map[uint64]bool
}

func newObjectFinder(img *elfparse.Image, devices []firmware.Device) objectFinder {
	f := objectFinder{img, map[uint64]bool{}}
	for i := range devices {
		for _, addr := range []uint64{devices[i].Config, devices[i].Data} {
			if sym, found := img.SymbolAt(addr); found && sym.Addr != addr {
				f.divided[sym.Addr] = true
			}
		}
	}
	return f
}

// at describes the object at addr, for a device that is defined in file.
func (f objectFinder) at(addr uint64, file string) *Object {
	if addr == 0 {
		return nil
	}
	o := &Object{Addr: addr, Section: f.img.SectionAt(addr)}
	sym, found := f.symbolAt(addr, file)
	if !found {
		o.TypeErr = fmt.Errorf("no object of the image lies at %#x", addr)
		return o
	}
	name, offset := firmware.SourceName(sym), addr-sym.Addr
	if o.Name = withOffset(name, offset); sym.Size == 0 {
		o.SizeKnown, o.Type = true, &elfparse.Type{Kind: elfparse.KindStruct}
		if v, err := f.img.VariableAt(addr); err == nil && v.Name == name {
			o.Type = v.Type
		}
		return o
	}
	if !f.divided[sym.Addr] {
		o.Size, o.SizeKnown = sym.Size, true
	}
	v, err := f.img.VariableAt(addr)
	if err != nil {
		o.TypeErr = err
		return o
	}
	if !f.divided[sym.Addr] {
		o.Type = v.Type
		return o
	}
	member, t := memberAt(v.Type, addr-v.Addr)
	if offset == 0 && v.Type.Kind == elfparse.KindArray {
		member, t = "[0]", v.Type.Elem
	}
	if t == nil {
		o.TypeErr = fmt.Errorf("no member of %s starts at offset %d", name, offset)
		return o
	}
	o.Name, o.Type, o.Size, o.SizeKnown = name+member, t, t.Size, true
	return o
}

// symbolAt prefers an object of the driver's own file, as an empty struct
// shares its address with whatever the linker put next.
func (f objectFinder) symbolAt(addr uint64, file string) (elfparse.Symbol, bool) {
	sym, found := f.img.SymbolAt(addr)
	if !found || sym.Addr != addr || file == "" || sym.File == file {
		return sym, found
	}
	for _, own := range f.img.SymbolsIn(addr, addr+1) {
		if own.File == file {
			return own, true
		}
	}
	return sym, true
}

// memberAt finds the outermost part of t that starts at offset, and spells the
// way to it as C does. The type is nil if no part starts there.
func memberAt(t *elfparse.Type, offset uint64) (string, *elfparse.Type) {
	if offset == 0 {
		return "", t
	}
	switch t.Kind {
	case elfparse.KindArray:
		if size := t.Elem.Size; size > 0 {
			rest, inner := memberAt(t.Elem, offset%size)
			return fmt.Sprintf("[%d]%s", offset/size, rest), inner
		}
	case elfparse.KindStruct, elfparse.KindUnion:
		for _, field := range t.Fields {
			if field.BitSize != 0 || offset < field.Offset || offset-field.Offset >= field.Type.Size {
				continue
			}
			rest, inner := memberAt(field.Type, offset-field.Offset)
			if field.Name != "" {
				rest = "." + field.Name + rest
			}
			return rest, inner
		}
	}
	return "", nil
}

func withOffset(name string, offset uint64) string {
	if offset == 0 {
		return name
	}
	return fmt.Sprintf("%s+%#x", name, offset)
}
