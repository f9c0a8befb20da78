package stacks

import (
	"slices"

	"zpost/elfparse"
	"zpost/internal/analysis/calls"
	"zpost/internal/code"
	"zpost/internal/digraph"
	"zpost/internal/text/convert"
)

// arguments are by word, and each is a constant or unknown.
type arguments [8]code.Value

// lowestPointer tells pointers from small numbers, and from null with an offset.
const lowestPointer = 256

// Bounds on the activations of one function. Past them it is given fewer constants, which only loosens a bound.
const (
	maxWithNumbers  = 6
	maxWithPointers = 256
	// maxDescent is how deep constants may lead a recursion.
	maxDescent = 256
)

// A struct in a caller's frame that holds functions, as a FILE does, gets an
// address that no image has, so that it can be read like constant data.
const (
	localsStart = 0xee000000
	localWords  = 8
	localStride = 256
	maxLocals   = 1 << 12
)

// local is the words of such a struct that are known.
type local [localWords]uint64

// constantsOf gives the constants that a call passes.
func (w *walker) constantsOf(a *activation, run *code.Run, c *code.Call) (known arguments) {
	for word, v := range c.Arguments[:min(len(c.Arguments), len(known))] {
		if v.Node == code.Stack {
			known[word] = w.localAt(a, run, v.Add)
		} else {
			known[word] = w.constantOf(a, run, v, 0)
		}
	}
	return known
}

// constantOf puts an activation's constants into a value of a run that was made without them.
func (w *walker) constantOf(a *activation, run *code.Run, v code.Value, depth int) code.Value {
	const maxDepth = 4
	p := w.graph.Program
	switch {
	case v.IsConst():
		return v
	case run != a.f.Run || depth > maxDepth:
		return code.Value{}
	}
	var base code.Value
	switch n := &run.Nodes[v.Node]; {
	case n.Origin == code.Parameter && int(n.Index) < len(a.arguments):
		base = a.arguments[n.Index]
	case n.Origin == code.Loaded && int(n.Op.Size) == p.Word() && !n.A.IsConst():
		if address := w.constantOf(a, run, n.A, depth+1); address.IsConst() && p.Number(address) >= lowestPointer {
			number, known := p.Constant(p.Number(address), p.Word())
			if !known {
				number, known = w.read(p.Number(address), p.Word())
			}
			if known {
				base = code.Const(number)
			}
		}
	}
	if !base.IsConst() {
		return code.Value{}
	}
	return p.Const(uint64(base.Add + v.Add))
}

// localAt trusts only the words that are given one pointer to code or to constant data, and nothing else.
func (w *walker) localAt(a *activation, run *code.Run, offset int64) code.Value {
	var words local
	var changes [localWords]bool
	p := w.graph.Program
	for _, store := range run.Stores {
		at := store.Address.Add - offset
		if store.Address.Node != code.Stack || at < 0 || at >= int64(localWords*p.Word()) {
			continue
		}
		value := w.constantOf(a, run, store.Value, 0)
		word, number := at/int64(p.Word()), p.Number(value)
		changes[word] = changes[word] || !value.IsConst() || !w.isPointer(value) || words[word] != 0 && words[word] != number
		if words[word] = number; changes[word] {
			words[word] = 0
		}
	}
	if !slices.ContainsFunc(words[:], func(word uint64) bool { return p.Pointee(word) != nil }) {
		return code.Value{}
	}
	i := slices.Index(w.locals, words)
	if i < 0 && len(w.locals) == maxLocals {
		return code.Value{}
	} else if i < 0 {
		i, w.locals = len(w.locals), append(w.locals, words)
	}
	return p.Const(localsStart + uint64(i)*localStride)
}

func (w *walker) isLocal(addr uint64) bool {
	return addr-localsStart < uint64(len(w.locals))*localStride
}

func (w *walker) read(addr uint64, size int) (uint64, bool) {
	if !w.isLocal(addr) {
		return w.graph.DeclaredConstant(addr, size)
	}
	i, word := (addr-localsStart)/localStride, (addr-localsStart)%localStride/uint64(size)
	if size != w.graph.Program.Word() || word >= localWords {
		return 0, false
	}
	return w.locals[i][word], w.locals[i][word] != 0
}

// isPointer reports a constant that leads to code, or to an object that can be read.
func (w *walker) isPointer(v code.Value) bool {
	p := w.graph.Program
	addr := p.Number(v)
	if addr < lowestPointer || w.isLocal(addr) || p.Pointee(addr) != nil {
		return addr >= lowestPointer
	}
	sym, isObject := p.Image.SymbolAt(addr)
	if !isObject || sym.Kind == elfparse.SymbolFunction {
		return false
	}
	_, isConst := w.graph.DeclaredConstant(addr, 1)
	return isConst || p.ReadOnly(addr)
}

// activationOf keeps the constants that a function takes, as far as the bounds allow.
func (w *walker) activationOf(f *calls.Function, given arguments) *activation {
	all, pointers := invocation{f: f}, invocation{f: f}
	for word, v := range given {
		if !v.IsConst() || word >= w.wordsTaken(f) {
			continue
		}
		if w.isPointer(v) {
			all.arguments[word], pointers.arguments[word] = v, v
		} else if v.Add >= -maxDescent && v.Add <= 1<<16 {
			all.arguments[word] = v
		}
	}
	limit := maxWithNumbers
	if w.budget <= 0 {
		limit = 0 // numbers only choose branches
	}
	if w.isRecursive[f.Index] || f.Run.Grows != 0 {
		limit = maxDescent
	}
	count := w.counts[f.Index]
	switch {
	case f.OnlyComputes() && f.Run.Grows == 0:
		return w.activation(invocation{f: f})
	case count < limit || all != pointers && w.activations[all] != nil:
		return w.activation(all)
	case count < maxWithPointers || w.activations[pointers] != nil:
		return w.activation(pointers)
	}
	return w.activation(invocation{f: f})
}

func (w *walker) activation(i invocation) *activation {
	a := w.activations[i]
	if a == nil {
		a = &activation{invocation: i}
		w.activations[i] = a
		w.counts[i.f.Index]++
	}
	return a
}

func (w *walker) wordsTaken(f *calls.Function) int {
	if w.words[f.Index] == 0 {
		w.words[f.Index] = 1 + w.graph.WordsTaken(f.Function)
	}
	return w.words[f.Index] - 1
}

// recursiveFunctions marks by index those that direct calls lead back to.
func recursiveFunctions(g *calls.Graph) []bool {
	all := g.Program.Functions
	callees := func(f *code.Function) (next []*code.Function) {
		for _, site := range g.Functions[f.Index].Sites {
			if site.Callee != nil {
				next = append(next, site.Callee)
			}
		}
		return next
	}
	group := digraph.Groups(all, callees)
	return convert.Each(all, func(f *code.Function) bool {
		return slices.ContainsFunc(callees(f), func(callee *code.Function) bool { return group[callee] == group[f] })
	})
}
