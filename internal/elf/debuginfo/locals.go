package debuginfo

import "zpost/internal/elf/die"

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
	typ       *Type
	original  int // the offset of the entry that it is a copy of, or its own
	registers []die.InRegister
}

// Locals lists the parameters and variables of every scope that covers pc,
// innermost first. Those that the optimiser removed are among them.
func (f *Function) Locals(pc uint64) []Local {
	if f == nil {
		return nil
	}
	f.localsOnce.Do(f.readLocals)
	pc = f.info.image.codeAddress(pc)
	var locals []Local
	for n := f.innermost(pc); n >= 0; n = f.scopes[n].parent {
		for _, l := range f.locals[n] {
			locals = append(locals, l.at(pc))
		}
	}
	return locals
}

func (l local) at(pc uint64) Local {
	for _, r := range l.registers {
		if r.Contains(pc) {
			return Local{Type: l.typ, InRegister: true, Register: r.Register, Offset: r.Offset}
		}
	}
	return Local{Type: l.typ}
}

// AllLocals lists the known types of the locals of all scopes, each once.
func (f *Function) AllLocals() []*Type {
	if f == nil {
		return nil
	}
	f.localsOnce.Do(f.readLocals)
	var types []*Type
	seen := map[*Type]bool{nil: true}
	for _, locals := range f.locals {
		for _, l := range locals {
			if !seen[l.typ] {
				seen[l.typ] = true
				types = append(types, l.typ)
			}
		}
	}
	return types
}

func (f *Function) readLocals() {
	f.scopesOnce.Do(f.readScopes)
	i := f.info
	f.locals = make([][]local, len(f.scopes))
	// A copy of a variable may stand in another block of the call than its original.
	type instance struct{ frame, original int }
	present := map[instance]bool{}
	var e die.Entry
	for n, s := range f.scopes {
		for _, offset := range s.variables {
			if !i.read(offset, &e) {
				continue
			}
			l := i.localOf(&e)
			var work int
			l.registers, work = e.AppendRegisters(nil)
			i.spend(work)
			f.locals[n] = append(f.locals[n], l)
			present[instance{s.frame, l.original}] = true
		}
	}
	for n, s := range f.scopes {
		if s.origin == 0 || i.exhausted() {
			continue
		}
		originals := i.originals.get(s.origin, func() []local { return i.readOriginals(s.origin) })
		i.spend(len(originals))
		for _, l := range originals {
			if !present[instance{s.frame, l.original}] {
				f.locals[n] = append(f.locals[n], l)
			}
		}
	}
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
