package callgraph

import (
	"slices"

	"zpost/internal/code"
)

// Registration is a function that is certain to be put into a member.
type Registration struct {
	Function *Function
	// By is the function that names it and At the instruction there. For
	// initialised data By is nil, and At is the address of the member.
	By *Function
	At uint64
}

// Registered lists the functions that get into a member from initialised data,
// or as a constant that is stored there or passed to a function that stores it.
func (g *Graph) Registered(wanted Member) (found []Registration) {
	isWanted := func(m member) bool { return m.Member == wanted }
	for _, addr := range g.data.holders {
		if slices.ContainsFunc(g.membersAt(addr), isWanted) {
			pointer, _ := g.Program.Image.Pointer(addr) // it has been read before
			found = append(found, Registration{Function: g.At(g.Program.CodeAddress(pointer)), At: addr})
		}
	}
	for _, w := range g.writes {
		if len(w.members) == 1 && isWanted(w.members[0]) {
			found = g.appendConstants(found, w.f, w.At, w.Value, 0)
		}
	}
	return found
}

// Passed lists the functions that direct calls give to a parameter as constants.
func (g *Graph) Passed(p Parameter) []Registration {
	return g.appendPassed(nil, &g.Functions[p.Function.Index], p.Word, 0)
}

func (g *Graph) appendConstants(found []Registration, f *Function, at uint64, v code.Value, depth int) []Registration {
	const maxDepth = 3
	switch n := &f.Run.Nodes[v.Node]; {
	case v.IsConst() && g.Program.Pointee(g.Program.Number(v)) != nil:
		return append(found, Registration{g.At(g.Program.CodeAddress(g.Program.Number(v))), f, at})
	case n.Origin == code.Parameter && v.Add == 0 && depth < maxDepth:
		return g.appendPassed(found, f, int(n.Index), depth+1)
	}
	return found
}

func (g *Graph) appendPassed(found []Registration, f *Function, word, depth int) []Registration {
	for _, site := range f.Callers {
		if site.Bound == Constant {
			found = g.appendConstants(found, site.Caller, site.Site, site.Argument(word), depth)
		}
	}
	return found
}
