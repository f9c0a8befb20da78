package debuginfo

import (
	"slices"
	"sync"

	"zpost/internal/elf/die"
)

// Local is a parameter or a variable of a function, at one instruction.
type Local struct {
	Type *Type
	// InRegister means that as the instruction starts, the value is that of
	// Register, a DWARF number, plus Offset.
	InRegister bool
	Register   uint8
	Offset     int64
}

type local struct {
	typ      *Type
	offset   int // of its entry; 0 if only the scope's original has it
	original int // of the entry that it is a copy of, or its own
}

// scopeLocals holds a scope's locals in three stages, each made on first use.
// Most scopes come from logging macros, and nobody asks about them.
type scopeLocals struct {
	ownOnce, allOnce, registersOnce sync.Once

	own       []local
	all       []local            // own, and then those that only the scope's original has
	registers [][]die.InRegister // for each of own
}

// Locals lists the parameters and variables of every scope that covers pc,
// innermost first. Those that the optimiser removed are among them.
func (f *Function) Locals(pc uint64) []Local {
	if f == nil {
		return nil
	}
	pc = f.info.image.codeAddress(pc)
	var locals []Local
	for n := f.innermost(pc); n >= 0; n = f.scopes[n].parent {
		first := len(locals)
		for _, l := range f.localsOf(n) {
			locals = append(locals, Local{Type: l.typ})
		}
		for k, places := range f.registersOf(n) {
			if at := slices.IndexFunc(places, func(r die.InRegister) bool { return r.Contains(pc) }); at >= 0 {
				l := &locals[first+k]
				l.InRegister, l.Register, l.Offset = true, places[at].Register, places[at].Offset
			}
		}
	}
	return locals
}

// AllLocals lists the known types of the locals of all scopes, each once.
func (f *Function) AllLocals() []*Type {
	if f == nil {
		return nil
	}
	f.scopesOnce.Do(f.readScopes)
	var types []*Type
	seen := map[*Type]bool{nil: true}
	for n := range f.scopes {
		for _, l := range f.localsOf(n) {
			if !seen[l.typ] {
				seen[l.typ] = true
				types = append(types, l.typ)
			}
		}
	}
	return types
}

func (f *Function) ownLocalsOf(scope int) []local {
	s, variables := &f.locals[scope], f.scopes[scope].variables
	s.ownOnce.Do(func() {
		s.own = make([]local, 0, len(variables))
		var e die.Entry
		for _, offset := range variables {
			if f.info.read(offset, &e) {
				l := f.info.localOf(&e)
				l.offset = offset
				s.own = append(s.own, l)
			}
		}
	})
	return s.own
}

func (f *Function) localsOf(scope int) []local {
	i, s, origin := f.info, &f.locals[scope], f.scopes[scope].origin
	s.allOnce.Do(func() {
		s.all = slices.Clip(f.ownLocalsOf(scope))
		if origin == 0 {
			return
		}
		for _, l := range i.originals.get(origin, func() []local { return i.readOriginals(origin) }) {
			if !i.exhausted() && !f.hasCopy(scope, l.original) {
				s.all = append(s.all, l)
			}
		}
	})
	return s.all
}

// hasCopy reports whether a scope has its own entry for an original. GCC may
// put that into a block within the scope.
func (f *Function) hasCopy(scope, original int) bool {
	const comparisonsPerWork = 8
	outer := &f.scopes[scope]
	for n := scope; n == scope || n < len(f.scopes) && f.scopes[n].depth > outer.depth; n++ {
		f.info.spend(1 + len(f.scopes[n].variables)/comparisonsPerWork)
		if f.scopes[n].frame == outer.frame && slices.ContainsFunc(f.ownLocalsOf(n), func(l local) bool { return l.original == original }) {
			return true
		}
	}
	return false
}

func (f *Function) registersOf(scope int) [][]die.InRegister {
	s := &f.locals[scope]
	s.registersOnce.Do(func() {
		own := f.ownLocalsOf(scope)
		s.registers = make([][]die.InRegister, len(own))
		var e die.Entry
		for k, l := range own {
			if f.info.read(l.offset, &e) {
				var work int
				s.registers[k], work = e.AppendRegisters(nil)
				f.info.spend(work)
			}
		}
	})
	return s.registers
}

// localOf reads the type of a variable or a parameter.
func (i *Info) localOf(e *die.Entry) local {
	origin, _ := e.Ref(die.AttrAbstractOrigin)
	if origin == 0 {
		return local{typ: i.typeOf(e, 0), original: e.Offset}
	}
	d, err := ReadDeclaration(i.data, origin)
	if err != nil {
		return local{original: origin}
	}
	return local{typ: i.typeAt(d.Type, 0), original: d.original}
}

// readOriginals lists the locals that the source gives a scope.
func (i *Info) readOriginals(origin int) []local {
	d, err := ReadDeclaration(i.data, origin)
	var e die.Entry
	if err != nil || !i.read(d.original, &e) {
		return nil
	}
	var locals []local
	w := e.Children(die.Tags(die.TagVariable, die.TagParameter))
	for w.Next() {
		if !w.Entry.Flag(die.AttrDeclaration) {
			locals = append(locals, i.localOf(&w.Entry))
		}
	}
	if !i.finished(&w) {
		return nil
	}
	return locals
}
