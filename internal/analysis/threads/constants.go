package threads

import (
	"maps"
	"slices"

	"zpost/internal/analysis/calls"
	"zpost/internal/code"
	"zpost/internal/elf/debuginfo"
)

// Bounds on following the arguments of one call.
const (
	maxCallers = 8
	maxTurns   = 64
	maxCases   = 256
	maxSteps   = 4096
)

const (
	// anyTurn stands for all turns of a loop, so what it counts is unknown.
	anyTurn  = -1
	nullPage = 64
)

// tracer follows the arguments of a call back to constants: through the
// callers that pass them on, branches, loops over arrays and read-only data.
type tracer struct {
	*calls.Graph
	// devices holds the devices that each init function and each operation of a driver can be given.
	devices map[*calls.Function][]uint64
	runs    map[*calls.Function]*code.Run
}

// runOf ends a function's paths at a failed assertion. Its handler can
// return, but the compiler has laid out the code behind it as if it did not.
func (t *tracer) runOf(f *calls.Function) *code.Run {
	if t.runs[f] != nil {
		return t.runs[f]
	}
	if t.runs[f] = f.Run; slices.ContainsFunc(f.Sites, func(site calls.Site) bool { return failsAssertion(site.Callee) }) {
		t.runs[f] = t.runToFailures(f)
	}
	return t.runs[f]
}

func (t *tracer) runToFailures(f *calls.Function) *code.Run {
	return t.Program.Run(f.Function, &code.World{KeepNodes: true, Call: func(callee *code.Function, _ []code.Value) (code.Value, bool) {
		return code.Value{}, failsAssertion(callee)
	}})
}

func failsAssertion(f *code.Function) bool {
	return f != nil && f.BaseName() == assertionHandler
}

// argument is a word that a call passes, in terms of [tracer.runOf].
func (t *tracer) argument(site *calls.Site, word int) code.Value {
	if call := t.runOf(site.Caller).CallAt(site.Site); call != nil {
		return call.Argument(word)
	}
	return code.Value{}
}

// fork is a place where values meet: a block of the function that is level callers up.
type fork struct {
	level, ways int
	at          uint64
}

// history is one way in which a call comes to be made.
type history struct {
	// sites has the call, then the call of the function that it is in, and so on.
	sites []*calls.Site
	// device is what the outermost function is given, if that is a driver's.
	device uint64
	// taken is the way at each branch, and the turn of each loop.
	taken map[fork]int
}

func (h history) taking(f fork, way int) history {
	taken := map[fork]int{}
	maps.Copy(taken, h.taken)
	taken[f], h.taken = way, taken
	return h
}

func (h history) outermost() *calls.Site { return h.sites[len(h.sites)-1] }

// question is what a history leaves open.
type question uint8

const (
	settled question = iota
	whichCaller
	whichWay
	whichTurn
)

// term is a value. One of [code.Stack] points into the frame of the function that is level callers up.
type term struct {
	code.Value
	level int
}

// reading is the evaluation of values in one history.
type reading struct {
	*tracer
	history
	steps int
	open  question
	fork  fork
	// loads holds the addresses of the data that was read.
	loads []uint64
}

// found is the arguments of a call in one history, each a constant or unknown.
type found struct {
	history
	values []code.Value
}

func (t *tracer) read(h history, words []int) (*reading, []code.Value) {
	r, values := &reading{tracer: t, history: h}, make([]code.Value, len(words))
	for i, word := range words {
		if v := r.value(t.argument(h.sites[0], word), 0); v.IsConst() {
			values[i] = v.Value
		}
	}
	return r, values
}

// arguments lists what some words of a call can be. The first is the one that a loop
// steps through. Where there are too many cases, it gives what holds in all of them.
func (t *tracer) arguments(h history, words ...int) []found {
	budget := maxCases
	if all := t.cases(h, words, &budget); budget >= 0 {
		return all
	}
	// One caller with too many cases must not hide the others of the kernel's wrappers.
	const wrappers, maxWrapperCallers = 2, 64
	r, values := t.read(h, words)
	callers := t.callersOf(h)
	if r.open != whichCaller || len(h.sites) > wrappers || len(callers) > maxWrapperCallers {
		return []found{{h, values}}
	}
	var all []found
	for _, caller := range callers {
		all = append(all, t.arguments(caller, words...)...)
	}
	return all
}

func (t *tracer) cases(h history, words []int, budget *int) (all []found) {
	if *budget--; *budget < 0 {
		return nil
	}
	r, values := t.read(h, words)
	var next []history
	switch r.open {
	case settled:
	case whichCaller:
		next = t.callersOf(h)
	case whichWay:
		for way := range r.fork.ways {
			next = append(next, h.taking(r.fork, way))
		}
	case whichTurn:
		if all = t.turns(h, r.fork, words, budget); len(all) > 0 {
			return all
		}
		next = []history{h.taking(r.fork, anyTurn)}
	}
	for _, h := range next {
		all = append(all, t.cases(h, words, budget)...)
	}
	if len(next) == 0 {
		return []found{{h, values}}
	}
	return all
}

func (t *tracer) callersOf(h history) (callers []history) {
	f := h.outermost().Caller
	if len(h.sites) > maxCallers {
		return nil
	}
	// What a call that may go anywhere passes tells nothing of this function.
	if slices.ContainsFunc(f.Callers, func(site *calls.Site) bool { return site.Bound == calls.ByAddress }) && len(t.devices[f]) == 0 &&
		!slices.ContainsFunc(f.Callers, func(site *calls.Site) bool { return site.Bound == calls.Constant }) {
		return nil
	}
	for _, device := range t.devices[f] {
		callers = append(callers, history{h.sites, device, h.taken})
	}
	for _, site := range f.Callers {
		if !slices.Contains(h.sites, site) && (len(t.devices[f]) == 0 || site.Bound == calls.Constant) {
			callers = append(callers, history{append(slices.Clip(h.sites), site), 0, h.taken})
		}
	}
	return callers
}

// turns goes round a loop for as long as the first word stays within its array.
// It is empty if nothing shows where the loop ends.
func (t *tracer) turns(h history, loop fork, words []int, budget *int) (all []found) {
	first := t.cases(h.taking(loop, 0), words, budget)
	for _, start := range first {
		all = append(all, start)
		before, _ := t.read(start.history, words[:1])
		for turn := 1; start.values[0].IsConst(); turn++ {
			next := start.taking(loop, turn)
			now, values := t.read(next, words[:1])
			if turn == maxTurns || turn == 1 && values[0] == start.values[0] && slices.Equal(before.loads, now.loads) {
				return nil
			}
			if !t.continues(before, now, start.values[0], values[0]) {
				break
			}
			all = append(all, t.cases(next, words, budget)...)
		}
	}
	return all
}

// continues reports whether a later turn of a loop reads from, or points into, the arrays of the first.
func (t *tracer) continues(first, later *reading, from, to code.Value) bool {
	for i := range min(len(first.loads), len(later.loads)) {
		if first.loads[i] != later.loads[i] {
			return t.inOneList(first.loads[i], later.loads[i])
		}
	}
	a, _ := t.Program.Image.SymbolAt(t.Program.Number(from))
	return to.IsConst() && Span{a.Addr, a.Size}.Holds(t.Program.Number(to))
}

// inOneList reports two addresses in one variable, or in two structs of one type, as in an iterable section.
func (t *tracer) inOneList(a, b uint64) bool {
	if sym, _ := t.Program.Image.SymbolAt(a); (Span{sym.Addr, sym.Size}).Holds(b) {
		return true
	}
	first, _ := t.Debug.VariableAt(a)
	second, _ := t.Debug.VariableAt(b)
	return first.Type.Key() != "" && first.Type.Key() == second.Type.Key()
}

func (r *reading) ask(q question, f fork) term {
	if r.open == settled {
		r.open, r.fork = q, f
	}
	return term{}
}

func (r *reading) value(v code.Value, level int) term {
	nodes := r.runOf(r.sites[level].Caller).Nodes
	if v.IsConst() || v.Node == code.Stack {
		return term{v, level}
	}
	if r.steps++; r.steps > maxSteps || v.Node <= code.Caller || int(v.Node) >= len(nodes) {
		return term{}
	}
	var t term
	switch node := &nodes[v.Node]; node.Origin {
	case code.Parameter:
		t = r.parameter(int(node.Index), level)
	case code.Loaded:
		t = r.load(node, r.value(node.A, level))
	case code.Computed:
		if a, b := r.value(node.A, level), r.value(node.B, level); a.Node != code.Stack && b.Node != code.Stack {
			t.Value = r.Program.Compute(node.Op, a.Value, b.Value)
		}
	case code.Merged:
		t = r.merged(v.Node, level)
	case code.Returned:
		t = r.result(r.runOf(r.sites[level].Caller).CallAt(node.At), level)
	case code.Opaque:
	}
	if t.Node == code.Unknown {
		return term{}
	}
	t.Add = r.Program.Const(uint64(t.Add + v.Add)).Add
	return t
}

func (r *reading) parameter(word, level int) term {
	switch {
	case level+1 < len(r.sites):
		return r.value(r.argument(r.sites[level+1], word), level+1)
	case r.device == 0:
		return r.ask(whichCaller, fork{})
	case word == firstWord(r.sites[level].Caller, 0):
		return term{Value: r.Program.Const(r.device)}
	}
	return term{}
}

// result knows that a new thread's id is its k_thread, and what a function returns on every path.
func (r *reading) result(call *code.Call, level int) term {
	if call == nil || call.Callee == nil {
		return term{}
	}
	callee := &r.Functions[call.Callee.Index]
	if callee.Name == threadCreator {
		return r.value(call.Argument(firstWord(callee, threadParameter)), level)
	}
	return term{Value: callee.Run.Result()}
}

func (r *reading) load(node *code.Node, address term) term {
	if address.Node == code.Stack {
		return r.stored(address)
	}
	// A member of a null pointer would read as a vector, where flash starts at 0.
	if !address.IsConst() || r.Program.Number(address.Value) < nullPage {
		return term{}
	}
	addr, size := r.Program.Number(address.Value), int(node.Op.Size)
	r.loads = append(r.loads, addr)
	number, known := r.constantAt(addr, size)
	if !known {
		return term{}
	}
	if node.Op.Signed {
		number = uint64(signed(number, size))
	}
	return term{Value: r.Program.Const(number)}
}

// stored gives a member of a struct on a caller's stack, if that is written once.
func (r *reading) stored(address term) term {
	var values []code.Value
	for _, store := range r.runOf(r.sites[address.level].Caller).Stores {
		if store.Address == address.Value {
			values = append(values, store.Value)
		}
	}
	if len(values) != 1 {
		return term{}
	}
	return r.value(values[0], address.level)
}

// constantAt also trusts a variable that is declared const, as some machines keep those in RAM.
func (t *tracer) constantAt(addr uint64, size int) (uint64, bool) {
	if number, known := t.Program.Constant(addr, size); known {
		return number, true
	}
	if v, described := t.Debug.VariableAt(addr); !described || !isConst(v.Type) {
		return 0, false
	}
	number, err := t.Program.Image.Uint(addr, size)
	return number, err == nil && !t.Program.Image.SectionAt(addr).NoBits
}

func isConst(t *debuginfo.Type) bool { return t != nil && t.Const }

func (r *reading) merged(id code.NodeID, level int) term {
	nodes := r.runOf(r.sites[level].Caller).Nodes
	var entering, again []code.Value
	for _, input := range nodes[id].Inputs {
		switch {
		case input.Value == code.Value{Node: id}: // unchanged by a loop
		case !existsWithout(nodes, input.Node, map[code.NodeID]bool{id: false}):
			again = append(again, input.Value)
		default:
			entering = append(entering, input.Value)
		}
	}
	if len(slices.Compact(slices.Clone(entering))) == 1 {
		entering = entering[:1]
	}
	if again = slices.Compact(again); len(again) > 1 || len(entering) == 0 {
		return term{}
	}
	if loop := (fork{level: level, at: nodes[id].At}); len(again) == 1 {
		turn, chosen := r.taken[loop]
		if !chosen {
			return r.ask(whichTurn, loop)
		}
		if turn == anyTurn {
			return term{}
		}
		if turn > 0 {
			r.taken[loop] = turn - 1
			defer func() { r.taken[loop] = turn }()
			return r.value(again[0], level)
		}
	}
	branch := fork{level, len(entering), nodes[id].At}
	way, chosen := r.taken[branch]
	if !chosen && len(entering) > 1 {
		return r.ask(whichWay, branch)
	}
	return r.value(entering[way], level)
}

// existsWithout reports whether a node can get a value before those that known holds false for.
func existsWithout(nodes []code.Node, id code.NodeID, known map[code.NodeID]bool) bool {
	if exists, seen := known[id]; seen {
		return exists
	}
	if id <= code.Caller || int(id) >= len(nodes) {
		return true
	}
	known[id] = false
	if node := &nodes[id]; node.Origin == code.Merged {
		known[id] = slices.ContainsFunc(node.Inputs, func(input code.Input) bool { return existsWithout(nodes, input.Node, known) })
	} else {
		known[id] = existsWithout(nodes, node.A.Node, known) && existsWithout(nodes, node.B.Node, known)
	}
	return known[id]
}

func signed(number uint64, size int) int64 {
	spare := 64 - 8*min(max(size, 1), 8)
	return int64(number) << spare >> spare
}

// firstWord gives the argument word of a parameter that only word-sized ones come before.
func firstWord(f *calls.Function, index int) int {
	return code.ArgumentWords(f.Machine, slices.Repeat([]int{f.Machine.Word}, index+1))[index]
}
