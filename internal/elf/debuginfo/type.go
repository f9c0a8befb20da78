package debuginfo

import (
	"fmt"
	"path"
	"sync"

	"zpost/internal/elf/die"
)

// Kind says what sort of type a Type is.
type Kind uint8

// The kinds of type.
const (
	Other   Kind = iota // a number or an enum
	Pointer             // or a reference
	Array
	Struct // or a class or a union
	Func
)

// Type is a type with its typedefs and qualifiers resolved. A nil Type is void
// or unknown, and all methods accept it. Each unit has its own Types: Key tells
// whether two structs are the same.
type Type struct {
	Kind  Kind
	Const bool   // for an array, also if its elements are
	Name  string // the tag, else the name of the nearest typedef, else ""
	Size  uint64
	body  *body
}

// Field is a member or a base class.
type Field struct {
	Name   string // "" for a base class or an anonymous member
	Offset uint64
	Type   *Type
}

// body is what a type shares with its typedefs and its const form.
type body struct {
	info   *Info
	offset int // of the entry whose children are the fields or parameters

	elemOnce   sync.Once
	elemOffset int
	elem       *Type

	childrenOnce sync.Once
	fields       []Field
	parameters   []*Type
	variadic     bool
	unprototyped bool

	keyOnce      sync.Once
	key, tag     string
	file         fileNumber
	line, column int
}

// Elem is what a pointer points to, an array's element or a function's result.
// A struct that its unit only declares is taken from one that defines it, unless
// several do so with different sizes: then it has no size and no fields.
func (t *Type) Elem() *Type {
	if t == nil || t.body == nil {
		return nil
	}
	b := t.body
	b.elemOnce.Do(func() {
		if b.elemOffset != 0 {
			b.elem = b.info.typeAt(b.elemOffset, 0)
		}
	})
	return b.elem
}

func (t *Type) is(kind Kind) bool { return t != nil && t.Kind == kind && t.body != nil }

// Fields lists a struct's members and base classes, without bit fields, static
// members and virtual bases.
func (t *Type) Fields() []Field {
	if !t.is(Struct) {
		return nil
	}
	t.body.childrenOnce.Do(t.body.readFields)
	return t.body.fields
}

// Parameters lists the types of a function's parameters, "this" among them.
func (t *Type) Parameters() []*Type {
	if !t.is(Func) {
		return nil
	}
	t.body.childrenOnce.Do(t.body.readParameters)
	return t.body.parameters
}

// Variadic reports a function that may take more than its Parameters: one with
// "...", without a prototype, or written in assembly.
func (t *Type) Variadic() bool {
	if !t.is(Func) {
		return false
	}
	t.body.childrenOnce.Do(t.body.readParameters)
	return t.body.variadic || t.body.unprototyped
}

// Key is the same for one struct in every unit. It is made of the tag and the
// size, or without a tag of the declaration's place and the size. It is "" for
// all other kinds.
func (t *Type) Key() string {
	if !t.is(Struct) {
		return ""
	}
	b := t.body
	b.keyOnce.Do(func() {
		name := b.tag
		if name == "" {
			name = fmt.Sprintf("@%#x", b.offset)
			if file := t.File(); file != "" {
				name = fmt.Sprintf("%s:%d:%d", path.Base(file), b.line, b.column)
			}
		}
		b.key = fmt.Sprintf("%s/%d", name, t.Size)
	})
	return b.key
}

// File is the path of the file that declares a struct, or "" if it is unknown.
func (t *Type) File() string {
	if !t.is(Struct) {
		return ""
	}
	return t.body.info.path(t.body.file)
}

func (b *body) readFields() {
	i := b.info
	var e die.Entry
	if !i.read(b.offset, &e) {
		return
	}
	var fields []Field
	w := e.Children(die.Tags(die.TagMember, die.TagInheritance))
	for w.Next() {
		member := &w.Entry
		offset, placed := member.MemberOffset()
		if member.Flag(die.AttrDeclaration) || member.Has(die.AttrBitSize) || !placed && member.Has(die.AttrMemberLocation) {
			continue
		}
		fields = append(fields, Field{member.Text(die.AttrName), offset, i.typeOf(member, 0)})
	}
	if i.finished(&w) {
		b.fields = fields
	}
}

func (b *body) readParameters() {
	var e die.Entry
	if !b.info.read(b.offset, &e) || !b.addParameters(&e) {
		b.parameters, b.variadic = nil, true
	}
}

func (b *body) addParameters(e *die.Entry) (ok bool) {
	wanted := die.Tags(die.TagParameter, die.TagEllipsis, die.TagParameterPack)
	if e.Tag == die.TagParameterPack {
		wanted = die.Tags(die.TagParameter)
	}
	w := e.Children(wanted)
	ok = true
	for ok && w.Next() {
		switch w.Entry.Tag {
		case die.TagEllipsis:
			b.variadic = true
		case die.TagParameterPack:
			pack := w.Entry
			ok = b.addParameters(&pack)
		default:
			b.parameters = append(b.parameters, b.info.localOf(&w.Entry).typ)
		}
	}
	return b.info.finished(&w) && ok
}
