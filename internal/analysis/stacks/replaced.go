package stacks

import (
	"slices"

	"zpost/internal/analysis/calls"
	"zpost/internal/code"
	"zpost/internal/code/callgraph"
)

// mayBeReplaced reports a call through a pointer in some frame that other code may
// have changed. The walk else takes what the frame's owner has put there to stay.
func (w *walker) mayBeReplaced(a *activation, site *calls.Site) bool {
	word, isOwn := frameWordBehind(a.f.Run, site.Target)
	if isOwn && isVariable(a.f.Run, word) {
		return true
	}
	isLocal := func(v code.Value) bool { return v.IsConst() && w.isLocal(w.graph.Program.Number(v)) }
	return (isOwn || slices.ContainsFunc(a.arguments[:], isLocal)) && slices.ContainsFunc(site.Through, w.isSetThroughPointer)
}

// frameWordBehind finds the word of the frame that a value is loaded from or through, where the run has lost track of it.
func frameWordBehind(run *code.Run, v code.Value) (word code.Value, found bool) {
	const maxLoads = 4
	for range maxLoads {
		if v.IsConst() || run.Nodes[v.Node].Origin != code.Loaded {
			break
		}
		if v = run.Nodes[v.Node].A; v.Node == code.Stack {
			return v, true
		}
	}
	return code.Value{}, false
}

// isVariable tells a variable from a register that the compiler has put aside,
// which is no constant and whose address no callee is given.
func isVariable(run *code.Run, word code.Value) bool {
	for _, store := range run.Stores {
		if store.Address == word && store.Value.IsConst() {
			return true
		}
	}
	return slices.ContainsFunc(run.Calls, func(c code.Call) bool { return slices.Contains(c.Arguments, word) })
}

func (w *walker) isSetThroughPointer(member callgraph.Member) bool {
	isSet, known := w.setThroughPointer[member]
	if !known {
		isSet = slices.ContainsFunc(w.graph.StoresTo(member), func(store callgraph.Pair) bool {
			return !store.Values[0].IsConst() && store.Values[0].Node != code.Stack
		})
		w.setThroughPointer[member] = isSet
	}
	return isSet
}
