package callgraph

import (
	"cmp"
	"slices"

	"zpost/internal/code"
	"zpost/internal/digraph"
)

// Bounds on following a pointer to data. Past them its type has to do.
const (
	maxAddresses    = 256
	maxAddressDepth = 24
)

// address is a place in static memory, or at an offset in the frame of a function.
type address struct {
	frame *Function
	at    uint64
}

func (a address) onStack() bool { return a.frame != nil }

// addressSet is every address that a node can be, if complete is set.
type addressSet struct {
	all      []address
	complete bool
}

// addressesOf lists every address that a value can be, or nil if that is not
// known. It goes by constants, read-only data and the arguments of direct calls.
func (s *solver) addressesOf(f *Function, v code.Value, depth int) []address {
	var set addressSet
	if !s.collect(&set, f, v, depth) {
		return nil
	}
	return set.all
}

// collect leaves out null pointers, and reports whether the set is still complete.
func (s *solver) collect(set *addressSet, f *Function, v code.Value, depth int) bool {
	from := s.addressesOfNode(f, v.Node, depth)
	for _, a := range from.all {
		if a.at += uint64(v.Add); !a.onStack() {
			a.at = s.Program.Number(code.Const(a.at))
		}
		if a != (address{}) && !slices.Contains(set.all, a) {
			set.all = append(set.all, a)
		}
	}
	return from.complete && len(set.all) <= maxAddresses
}

func (s *solver) addressesOfNode(f *Function, id code.NodeID, depth int) *addressSet {
	key := valueKey{f, id}
	switch known := s.addresses[key]; {
	case id == code.Zero:
		return &addressSet{[]address{{}}, true}
	case id == code.Stack:
		return &addressSet{[]address{{frame: f}}, true}
	case known != nil || depth > maxAddressDepth:
		return cmp.Or(known, &addressSet{})
	}
	set := &addressSet{} // incomplete for a loop that leads back here
	s.addresses[key] = set
	lacks := func(f *Function, v code.Value) bool { return !s.collect(set, f, v, depth+1) }
	switch n := &f.Run.Nodes[id]; {
	case n.Origin == code.Parameter && !f.AddressTaken && len(s.callers[f.Index]) > 0:
		set.complete = !slices.ContainsFunc(s.callers[f.Index], func(site *Site) bool { return lacks(site.Caller, site.Argument(int(n.Index))) })
	case n.Origin == code.Merged:
		set.complete = !slices.ContainsFunc(mergedValues(f.Run, id), func(v code.Value) bool { return lacks(f, v) })
	case n.Origin == code.Loaded && int(n.Op.Size) == s.Program.Word():
		addresses := s.addressesOf(f, n.A, depth+1)
		set.complete = len(addresses) > 0 && !slices.ContainsFunc(addresses, func(a address) bool {
			pointer, fixed := s.Program.Constant(a.at, s.Program.Word())
			return a.onStack() || !fixed || lacks(f, code.Const(pointer))
		})
	}
	return set
}

// mergedValues lists what can come into a merged node, through any others that only pass it on.
func mergedValues(run *code.Run, id code.NodeID) (values []code.Value) {
	digraph.From(id, func(id code.NodeID) (next []code.NodeID) {
		for _, in := range run.Nodes[id].Inputs {
			if in.Add == 0 && run.Nodes[in.Node].Origin == code.Merged {
				next = append(next, in.Node)
			} else if !slices.Contains(values, in.Value) {
				values = append(values, in.Value)
			}
		}
		return next
	})
	return values
}
