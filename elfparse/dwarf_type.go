package elfparse

import (
	"fmt"
	"strings"
)

// Kind is what sort of type a Type is.
type Kind uint8

// The kinds of type.
const (
	KindOther Kind = iota // such as a complex number or a C++ pointer to member
	KindVoid              // also a type that the debug information leaves out
	KindBool
	KindInt // also the character types
	KindFloat
	KindEnum    // see Enumerators
	KindPointer // see Elem; also a C++ reference
	KindArray   // see Elem and Count
	KindStruct  // see Fields; also a C++ class
	KindUnion   // see Fields
	KindFunc    // what a function pointer points to; Elem is its result
)

// Type is the layout of a type. Typedefs and qualifiers are resolved, and noted
// in Typedef, Const and Volatile.
//
// Types are shared between callers, who must not change them. They may form
// cycles, but only through the Elem of a pointer or a function. Each compilation
// unit has its own copy of a type, so compare types by Name and not by identity.
type Type struct {
	Kind Kind
	// Name is the tag of a struct, union or enum, or the name of a basic type,
	// as in "device" or "unsigned int". It is empty for an anonymous type.
	Name string
	// Typedef is the name that the source used, if that was a typedef.
	Typedef string
	// Size is in bytes. It is 0 for a type that is declared but not defined.
	Size uint64
	// Align is the alignment in the target's ABI, or 0 where that cannot be
	// known. The debug information does not mark a packed struct, so one whose
	// members all lie where they would anyway passes for a plain struct,
	// unless the variable states its alignment, as those in iterable sections do.
	Align uint64

	Const, Volatile bool // _Atomic counts as volatile
	Signed          bool // of KindInt and KindEnum
	Class           bool // a struct that was declared with C++'s keyword class
	// Forward is set if a typedef on the way to this type comes before the type
	// that it names, as in "typedef struct s s_t; struct s {...};". Clang puts
	// nearly every typedef first.
	Forward bool

	Elem        *Type // one dimension at a time: int[2][3] is 2 of int[3]
	Count       int   // of an array's elements; -1 if it has no stated bound
	Fields      []Field
	Enumerators []Enumerator
}

// Field is a member of a struct or union.
type Field struct {
	Name   string // empty for an anonymous struct or union, and for a base class
	Offset uint64 // in bytes; of a bit field, the byte that holds its first bit
	Type   *Type
	// BitSize is 0 unless this is a bit field. BitOffset, from 0 to 7, is the
	// number of bits before it in the byte at Offset: the low bits on a
	// little-endian target, the high bits on a big-endian one.
	BitSize, BitOffset int
	Base               bool // a C++ base class
}

// Enumerator is one named value of an enum.
type Enumerator struct {
	Name  string
	Value int64
}

// Field returns the member of that name, looking into anonymous members and
// base classes too. Its Offset counts from the start of t.
func (t *Type) Field(name string) (Field, bool) {
	return t.field(name, map[*Type]bool{})
}

func (t *Type) field(name string, searched map[*Type]bool) (Field, bool) {
	for _, f := range t.Fields {
		if f.Name == name {
			return f, true
		}
		if f.Name == "" && !searched[f.Type] {
			searched[f.Type] = true
			if inner, ok := f.Type.field(name, searched); ok {
				inner.Offset += f.Offset
				return inner, true
			}
		}
	}
	return Field{}, false
}

// String names the type much as C does: "const struct device *", "uint8_t[4]".
func (t *Type) String() string { return t.describe(maxTypeNesting) }

func (t *Type) describe(depth int) string {
	var qualifiers string
	if t.Const {
		qualifiers += "const "
	}
	if t.Volatile {
		qualifiers += "volatile "
	}
	switch {
	case depth == 0:
		return "..."
	case t.Typedef != "":
		return qualifiers + t.Typedef
	case t.Kind == KindPointer && t.Elem == nil:
		return qualifiers + "pointer"
	case t.Kind == KindPointer:
		return strings.TrimSpace(t.Elem.describe(depth-1) + " *" + qualifiers)
	case t.Kind == KindArray:
		return t.describeArray(depth, qualifiers)
	}
	return qualifiers + strings.TrimSpace(t.keyword()+" "+t.Name)
}

func (t *Type) describeArray(depth int, qualifiers string) string {
	var bounds strings.Builder
	for ; t.Kind == KindArray && t.Typedef == ""; t = t.Elem {
		if t.Count < 0 {
			bounds.WriteString("[]")
		} else {
			fmt.Fprintf(&bounds, "[%d]", t.Count)
		}
	}
	// Compilers put an array's qualifiers on it, on its elements, or on both.
	return qualifiers + strings.TrimPrefix(t.describe(depth-1), qualifiers) + bounds.String()
}

func (t *Type) keyword() string {
	switch t.Kind {
	case KindVoid:
		return "void"
	case KindFunc:
		return "function"
	case KindEnum:
		return "enum"
	case KindUnion:
		return "union"
	case KindStruct:
		if t.Class {
			return "class"
		}
		return "struct"
	default:
		return ""
	}
}
