package kobjects

import (
	"cmp"
	"fmt"
	"strconv"

	"zpost/elfparse"
)

// maxSteps bounds the members and elements that are visited, and with them the
// objects. A large build takes a few thousand.
const maxSteps = 1_000_000

// expander takes variables apart into the objects and API structs inside them.
type expander struct {
	vocabulary *vocabulary
	holders    map[*elfparse.Type]bool
	objects    []Object
	steps      int
}

func (x *expander) definition(d *elfparse.Definition) error {
	o := Object{Addr: d.Addr, Name: d.Name, variable: &d.Variable}
	switch {
	case d.Storage == elfparse.StorageOther:
		o.Reason = ReasonNoAddress
	case d.Storage == elfparse.StorageDiscarded:
		o.Reason = ReasonDiscarded
	case d.Naming == elfparse.NamedByClass:
		o.Reason = ReasonStaticMember
	case d.Naming == elfparse.NamedByOriginal:
		o.Reason = ReasonOptimised
	case d.Naming == elfparse.NamedByExtern:
		o.Reason = x.hiddenByDeclaration(d.Declared)
	}
	if x.expand(o, d.Type); x.steps > maxSteps {
		return fmt.Errorf("%s takes the image over the limit of %d kernel objects and types that hold them", d.Name, maxSteps)
	}
	return nil
}

// hiddenByDeclaration covers the script's rule that it remembers a declaration,
// and so the name of the definition, only if it finds objects in its type.
func (x *expander) hiddenByDeclaration(declared *elfparse.Type) Reason {
	if declared.Kind == elfparse.KindArray {
		if counts, elem := dimensions(declared); len(counts) == 0 && !x.isStackByte(elem) {
			return ReasonUnsizedExtern
		}
	}
	return x.hiddenBy(declared)
}

// hiddenBy says why the script would not look into a type.
func (x *expander) hiddenBy(t *elfparse.Type) Reason {
	switch {
	case t.Kind == elfparse.KindUnion:
		return ReasonUnion
	case t.Class:
		return ReasonClass
	case t.Volatile:
		return ReasonVolatile
	case t.Forward && !x.vocabulary.rules.FollowsTypedefs:
		return ReasonForwardTypedef
	}
	return ""
}

// holds is the memoised answer to whether there is anything to find in t.
func (x *expander) holds(t *elfparse.Type) bool {
	if t.Kind != elfparse.KindArray && t.Kind != elfparse.KindStruct && t.Kind != elfparse.KindUnion {
		return false
	}
	holds, known := x.holders[t]
	if known {
		return holds
	}
	holds = x.vocabulary.knowsType(t) || t.Kind == elfparse.KindArray && x.holds(t.Elem)
	for i := 0; i < len(t.Fields) && !holds; i++ {
		holds = x.holds(t.Fields[i].Type)
	}
	x.holders[t] = holds
	return holds
}

// expand adds what a value of type t holds. The value is described by o.
func (x *expander) expand(o Object, t *elfparse.Type) {
	if x.steps++; x.steps > maxSteps || !x.holds(t) {
		return
	}
	o.Reason = cmp.Or(o.Reason, x.hiddenBy(t))
	switch {
	case x.vocabulary.knowsType(t):
		o.Struct, o.Size = t.Name, max(t.Size, uint64(o.StackSize))
		x.objects = append(x.objects, o)
	case t.Kind == elfparse.KindArray:
		x.expandArray(o, t)
	default:
		for _, f := range t.Fields {
			if !x.holds(f.Type) {
				x.steps++
				continue
			}
			member := o.part(".", f.Name, f.Offset)
			if f.Base {
				member.Reason = cmp.Or(member.Reason, ReasonClass)
			}
			x.expand(member, f.Type)
		}
	}
}

// maxName keeps the names of a million objects within bounds.
const maxName = 200

func (o Object) part(separator, name string, offset uint64) Object {
	if name != "" && len(o.Name) < maxName {
		o.Name += separator + name[:min(len(name), maxName)]
	}
	if o.Addr != 0 {
		o.Addr += offset
	}
	return o
}

// dimensions returns an array's stated bounds and its elements' type.
func dimensions(t *elfparse.Type) (counts []int, elem *elfparse.Type) {
	for first := true; t.Kind == elfparse.KindArray && (first || isInnerDimension(t)); first = false {
		if t.Count >= 0 {
			counts = append(counts, t.Count)
		}
		t = t.Elem
	}
	return counts, t
}

func isInnerDimension(t *elfparse.Type) bool {
	return t.Typedef == "" && !t.Const && !t.Volatile
}

// isStackByte reports whether an array of t is one object, a thread stack. The
// scripts that follow every typedef do not see through one for this question.
func (x *expander) isStackByte(t *elfparse.Type) bool {
	return t.Kind == elfparse.KindStruct && t.Name == StructStack &&
		(t.Typedef == "" || !x.vocabulary.rules.FollowsTypedefs)
}

func (x *expander) expandArray(o Object, t *elfparse.Type) {
	counts, elem := dimensions(t)
	stride := elem.Size
	switch {
	case x.isStackByte(elem) && len(counts) == 0:
		o.StackSize = 1
	case x.isStackByte(elem):
		counts, o.StackSize = counts[:len(counts)-1], counts[len(counts)-1]
		stride = uint64(o.StackSize)
	case len(counts) == 0:
		return
	}
	x.expandElements(o, counts, stride, elem)
}

func (x *expander) expandElements(o Object, counts []int, stride uint64, elem *elfparse.Type) {
	if len(counts) == 0 {
		x.expand(o, elem)
		return
	}
	if o.Addr == 0 { // without addresses, one element speaks for all
		x.expandElements(o.part("", "[]", 0), counts[1:], stride, elem)
		return
	}
	rowSize := stride
	for _, count := range counts[1:] {
		rowSize *= uint64(count)
	}
	for i := 0; i < counts[0] && x.steps <= maxSteps; i++ {
		if len(counts) > 1 {
			x.steps++
		}
		x.expandElements(o.part("[", strconv.Itoa(i)+"]", uint64(i)*rowSize), counts[1:], stride, elem)
	}
}
