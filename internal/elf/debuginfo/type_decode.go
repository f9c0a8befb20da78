package debuginfo

import (
	"math/bits"
	"slices"

	"zpost/internal/elf/die"
)

// maxNesting limits a chain of typedefs, qualifiers and arrays, and so ends one
// that runs in a circle.
const maxNesting = 64

// variant is a type under another name or qualifier.
type variant struct {
	body    *body
	name    string
	isConst bool
}

// typeOf returns the type that an entry refers to.
func (i *Info) typeOf(e *die.Entry, depth int) *Type {
	offset, _ := e.Ref(die.AttrType)
	return i.typeAt(offset, depth)
}

func (i *Info) typeAt(offset, depth int) *Type {
	if offset == 0 || depth > maxNesting {
		return nil
	}
	return i.types.get(offset, func() *Type { return i.readType(offset, depth) })
}

func (i *Info) readType(offset, depth int) *Type {
	var e die.Entry
	if !i.read(offset, &e) {
		return nil
	}
	switch e.Tag {
	case die.TagTypedef, die.TagConst, die.TagVolatile, die.TagRestrict, die.TagAtomic:
		return i.readAlias(&e, depth)
	case die.TagArray:
		return i.readArray(&e, depth)
	case die.TagStruct, die.TagClass, die.TagUnion:
		return i.readStruct(&e, depth)
	default:
	}
	t := &Type{body: &body{info: i, offset: offset}}
	t.Size, _ = e.Constant(die.AttrByteSize)
	switch e.Tag {
	case die.TagPointer, die.TagReference, die.TagRvalueReference:
		if t.Kind = Pointer; t.Size == 0 {
			t.Size = uint64(e.Unit.AddressSize())
		}
		t.body.elemOffset, _ = e.Ref(die.AttrType)
	case die.TagSubroutine:
		t.Kind, t.Size = Func, 0
		t.body.elemOffset, _ = e.Ref(die.AttrType)
		t.body.unprototyped = e.Unit.NeedsPrototypes() && !e.Flag(die.AttrPrototyped)
	case die.TagEnumeration:
		t.Name = e.Text(die.AttrName)
	case die.TagBase:
	default:
		if t.Size == 0 {
			return nil // such as the "unspecified" result of a function in assembly
		}
	}
	return t
}

func (i *Info) readAlias(e *die.Entry, depth int) *Type {
	t := i.typeOf(e, depth+1)
	if t == nil {
		return nil
	}
	v := variant{t.body, t.Name, t.Const || e.Tag == die.TagConst}
	if e.Tag == die.TagTypedef && v.name == "" {
		v.name = e.Text(die.AttrName)
	}
	if v.name == t.Name && v.isConst == t.Const {
		return t
	}
	return i.variants.get(v, func() *Type {
		return &Type{Kind: t.Kind, Const: v.isConst, Name: v.name, Size: t.Size, body: t.body}
	})
}

// readArray makes an array of arrays from one with several dimensions.
func (i *Info) readArray(e *die.Entry, depth int) *Type {
	var counts []uint64
	w := e.Children(die.Tags(die.TagSubrange))
	for len(counts) < maxNesting && w.Next() {
		counts = append(counts, uint64(max(w.Entry.Count(), 0)))
	}
	t := i.typeOf(e, depth+1)
	if !i.finished(&w) || t == nil {
		return nil
	}
	if len(counts) == 0 {
		counts = []uint64{0}
	}
	for _, count := range slices.Backward(counts) {
		overflow, size := bits.Mul64(t.Size, count)
		if overflow != 0 {
			return nil
		}
		t = &Type{Kind: Array, Const: t.Const, Size: size, body: &body{info: i, elem: t}}
	}
	return t
}

func (i *Info) readStruct(e *die.Entry, depth int) *Type {
	tag := e.Text(die.AttrName)
	if e.Flag(die.AttrDeclaration) {
		if d, ok := i.structs()[tag]; ok && !d.ambiguous && d.union == (e.Tag == die.TagUnion) {
			return i.typeAt(d.offset, depth+1)
		}
	}
	size, _ := e.Constant(die.AttrByteSize)
	return &Type{Kind: Struct, Name: tag, Size: size, body: &body{
		info: i, offset: e.Offset, tag: tag,
		file: fileOf(e, die.AttrDeclFile), line: lineOf(e, die.AttrDeclLine), column: lineOf(e, die.AttrDeclColumn),
	}}
}
