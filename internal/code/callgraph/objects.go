package callgraph

import (
	"slices"

	"zpost/internal/code"
	"zpost/internal/code/isa"
	"zpost/internal/elf/debuginfo"
)

// Object tells objects of one type apart by where they lie: in a member of some
// struct type, or in a variable. The zero Object may be any.
type Object struct{ slot }

// Pair is two values as some function has them.
type Pair struct {
	In     *Function
	Values [2]code.Value
}

// ObjectAt gives the object that a value points to. Structs for which isPart
// holds are looked through, to the struct or the variable around them.
func (g *Graph) ObjectAt(f *Function, v code.Value, isPart func(structName string) bool) Object {
	var objects []Object
	types := typer{Graph: g, f: f} // the function's own is not safe to share
	views := types.viewsOf(v)
	if len(views) > 0 && views[0].guessed {
		views = types.narrow(views, pointees(types.locals(f.Addr)), access{f.Addr, &isa.Op{}, v})
	}
	for _, view := range views {
		if object := objectIn(view, isPart); !slices.Contains(objects, object) {
			objects = append(objects, object)
		}
	}
	if len(objects) != 1 {
		return Object{}
	}
	return objects[0]
}

func objectIn(v view, isPart func(string) bool) Object {
	object, t, offset := Object{slot{at: v.variable}}, v.t, uint64(v.offset)
	for range maxNesting {
		switch {
		case !isKind(t, debuginfo.Array) && !isKind(t, debuginfo.Struct) || v.offset < 0:
			return Object{}
		case t.Kind == debuginfo.Array && t.Elem() != nil && t.Elem().Size > 0:
			t, offset = t.Elem(), offset%t.Elem().Size
			continue
		case isPart(t.Name):
			return object
		}
		i := slices.IndexFunc(t.Fields(), func(f debuginfo.Field) bool { return covers(f, offset) })
		if i < 0 {
			break
		}
		field := t.Fields()[i]
		object, t, offset = Object{slot{t.Key(), field.Offset}}, field.Type, offset-field.Offset
	}
	return Object{}
}

// Origins follows two values up through the callers while one of them is a
// parameter and settled does not hold. It ends at a function whose callers are not all known.
func (g *Graph) Origins(p Pair, settled func(Pair) bool) []Pair {
	const maxDepth = 4
	return g.appendOrigins(nil, p, settled, maxDepth)
}

func (g *Graph) appendOrigins(found []Pair, p Pair, settled func(Pair) bool, depth int) []Pair {
	isParameter := func(v code.Value) bool { return p.In.Run.Nodes[v.Node].Origin == code.Parameter }
	if depth == 0 || p.In.AddressTaken || len(p.In.Callers) == 0 || !slices.ContainsFunc(p.Values[:], isParameter) || settled(p) {
		return append(found, p)
	}
	for _, site := range p.In.Callers {
		above := Pair{In: site.Caller}
		for i, v := range p.Values {
			if v.IsConst() {
				above.Values[i] = v
			} else if argument := site.Argument(int(p.In.Run.Nodes[v.Node].Index)); isParameter(v) && argument.Node != code.Unknown {
				above.Values[i] = code.Value{Node: argument.Node, Add: argument.Add + v.Add}
			}
		}
		found = g.appendOrigins(found, above, settled, depth-1)
	}
	return found
}

// StoresTo lists the address and the value of each store that may go to a
// member, and of each function that the image's data holds in it.
func (g *Graph) StoresTo(wanted Member) (stores []Pair) {
	isWanted := func(m member) bool { return m.Member == wanted }
	for _, addr := range g.data.holders {
		if slices.ContainsFunc(g.membersAt(addr), isWanted) {
			pointer, _ := g.Program.Image.Pointer(addr) // it has been read before
			stores = append(stores, Pair{g.At(g.Program.CodeAddress(pointer)), [2]code.Value{g.Program.Const(addr), g.Program.Const(pointer)}})
		}
	}
	for _, w := range g.writes {
		if slices.ContainsFunc(w.members, isWanted) {
			stores = append(stores, Pair{w.f, [2]code.Value{w.Address, w.Value}})
		}
	}
	return stores
}
