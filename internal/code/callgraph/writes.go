package callgraph

import (
	"slices"
	"strings"

	"zpost/internal/code"
	"zpost/internal/code/isa"
	"zpost/internal/elf/debuginfo"
)

// write is a store that may put a function somewhere.
type write struct {
	f *Function
	*code.Store
	// members is empty if it is unknown what is written to.
	members []member
	// function is the type that the value is known to point to, or nil.
	function *debuginfo.Type
}

func (t *typer) findWrites() (writes []write) {
	for _, stores := range [][]code.Store{t.f.Run.Stores, t.copiedFunctions()} {
		for i := range stores {
			if w, matters := t.writeOf(&stores[i]); matters {
				writes = append(writes, w)
			}
		}
	}
	return writes
}

func (t *typer) writeOf(s *code.Store) (w write, matters bool) {
	run, number := t.f.Run, t.Program.Number(s.Value)
	isFunction, onStack := s.Value.IsConst() && t.Program.Pointee(number) != nil, s.Address.Node == code.Stack
	switch {
	case s.Value.IsConst() && !isFunction && !t.Program.MayBeOutside(number), !s.Value.IsConst() && s.Value.Add != 0, isIndex(&run.Nodes[s.Value.Node]):
		return w, false // it is no pointer to code
	case onStack && s.Address.Add < run.Shared:
		return w, false // no other code can read it
	}
	w = write{f: t.f, Store: s, function: t.functionType(s.Value, 0)}
	certain := isFunction || w.function != nil
	a := access{s.At, s.Op, s.Address}
	switch {
	case onStack && certain:
		// A function that fits no member by its type has been cast.
		if w.members = t.membersOnStack(signature(w.function)); len(w.members) == 0 {
			w.members = t.membersOnStack("")
		}
		// What is read from memory and fits no local struct is only being kept out of the registers.
		if len(w.members) == 0 && t.debug() != nil && run.Nodes[s.Value.Node].Origin == code.Loaded {
			return w, false
		}
	case !onStack:
		// A guess at the struct needs a member of the same type. Only a constant is likely to have been cast.
		fits := func(m member) bool {
			return holdsFunction(m) && (isFunction || signature(functionOf(m.t)) == signature(w.function))
		}
		if w.members = t.members(a, holdsFunction, false); len(w.members) == 0 && certain {
			w.members = t.members(a, fits, true)
		}
		if len(w.members) == 0 {
			w.members = t.members(a, func(m member) bool { return certain || holdsVoidPointer(m) }, false)
		}
	}
	untyped := t.debug() == nil && (s.Address.IsConst() || !onStack && run.Nodes[s.Value.Node].Origin == code.Parameter)
	return w, len(w.members) > 0 || certain || untyped
}

// copiedFunctions takes a call of memcpy from constant data for the stores that
// it makes. That is how a large initialiser gets into a local struct.
func (t *typer) copiedFunctions() (stores []code.Store) {
	const maxSize = 4096
	words := code.ArgumentWords(t.f.Machine, slices.Repeat([]int{t.Program.Word()}, 3))
	for i := range t.f.Run.Calls {
		call := &t.f.Run.Calls[i]
		to, from, size := call.Argument(words[0]), call.Argument(words[1]), call.Argument(words[2])
		if call.Callee == nil || !strings.Contains(call.Callee.Name, "memcpy") || !from.IsConst() || !size.IsConst() {
			continue
		}
		for offset := int64(0); offset < min(size.Add, maxSize); offset += int64(t.Program.Word()) {
			if pointer, _ := t.Program.Constant(t.Program.Number(from)+uint64(offset), t.Program.Word()); t.Program.Pointee(pointer) != nil {
				address := code.Value{Node: to.Node, Add: to.Add + offset}
				stores = append(stores, code.Store{At: call.Site, Op: &isa.Op{A: isa.K(offset)}, Address: address, Value: t.Program.Const(pointer)})
			}
		}
	}
	return stores
}

// membersOnStack lists the function pointers in the function's own structs, of
// one signature or, for "", of any.
func (t *typer) membersOnStack(wanted string) []member {
	var views []view
	if function := t.debug(); function != nil {
		for _, local := range function.AllLocals() {
			for isKind(local, debuginfo.Array) {
				local = local.Elem()
			}
			const maxSize = 4096
			for offset := uint64(0); isKind(local, debuginfo.Struct) && offset < min(local.Size, maxSize); offset += uint64(t.Program.Word()) {
				views = append(views, view{t: local, offset: int64(offset)})
			}
		}
	}
	var found []member
	for i := range views {
		found = append(found, t.membersOf(views[i:i+1], func(m member) bool {
			return holdsFunction(m) && (wanted == "" || signature(functionOf(m.t)) == wanted)
		})...)
	}
	return found
}
