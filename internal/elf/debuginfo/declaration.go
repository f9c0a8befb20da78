package debuginfo

import (
	"cmp"
	"errors"

	"zpost/internal/elf/die"
)

// Declaration is what the source says of a variable or a function. Compilers
// spread it over several entries: the definition may point to an extern
// declaration, and an inlined or link-time-optimised one to its original.
type Declaration struct {
	Name  string
	Type  int // the offset of its entry; 0 for void
	Align uint64
	Line  int
	Unit  *die.Unit // that of the source file

	linkageName string
	original    int // the offset of the entry that it is a copy of, or its own
	prototyped  bool
	file        fileNumber
}

// fileNumber is a file as a unit's line table numbers it.
type fileNumber struct {
	unit   *die.Unit
	number uint64
}

// ReadDeclaration takes each fact from the first entry that has it.
func ReadDeclaration(data *die.Data, offset int) (d Declaration, err error) {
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
		} else if d.original == 0 {
			d.original = offset
		}
		if offset, err = e.Ref(link); offset == 0 {
			return d, err
		}
	}
	return d, errors.New("declarations refer to each other in a circle")
}

func (d *Declaration) complete(e *die.Entry) (err error) {
	d.Unit = e.Unit
	d.prototyped = d.prototyped || e.Flag(die.AttrPrototyped)
	if d.Align == 0 {
		d.Align, _ = e.Constant(die.AttrAlignment)
	}
	if d.Line == 0 {
		d.Line = lineOf(e, die.AttrDeclLine)
	}
	if d.file.unit == nil {
		d.file = fileOf(e, die.AttrDeclFile)
	}
	if d.linkageName == "" {
		d.linkageName = e.Text(die.AttrLinkageName)
	}
	if d.Name == "" {
		d.Name, err = e.Name()
	}
	if d.Type == 0 && err == nil {
		d.Type, err = e.Ref(die.AttrType)
	}
	return err
}

// File is the path of the file that Line is in, or "" if it is unknown.
func (d *Declaration) File() string { return d.file.path() }

func (d *Declaration) symbolName() string { return cmp.Or(d.linkageName, d.Name) }

func lineOf(e *die.Entry, a die.Attr) int {
	line, _ := e.Constant(a)
	return max(int(int32(line)), 0)
}

func fileOf(e *die.Entry, a die.Attr) fileNumber {
	if number, ok := e.Constant(a); ok {
		return fileNumber{e.Unit, number}
	}
	return fileNumber{}
}

func (f fileNumber) path() string {
	if f.unit == nil {
		return ""
	}
	return f.unit.File(f.number)
}

func (i *Info) path(f fileNumber) string { return i.files.get(f, f.path) }
