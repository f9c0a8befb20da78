package debuginfo

import (
	"slices"
	"sync"

	"zpost/internal/elf/die"
)

// Function is a function that has code in the image. Its methods accept nil.
type Function struct {
	Name string // as in the source, without a namespace or a class
	// Type has the parameters and the result that the source gives it. A copy
	// that the optimiser specialised may take fewer.
	Type *Type
	Unit string // the source file that was compiled; after LTO, the original one

	info   *Info
	unit   *die.Unit // the one that has its code and its line table
	offset int
	parts  []die.Range

	scopesOnce sync.Once
	scopes     []scope       // the function's own first, and each before those within it
	locals     []scopeLocals // by scope
}

// IsByGCC reports whether GCC compiled it.
func (f *Function) IsByGCC() bool { return f != nil && f.unit.IsByGCC() }

// scope is a function, a block or an inlined call.
type scope struct {
	offset, origin int // of its entry, and of the one that this is a copy of
	ranges         []die.Range
	variables      []int // the offsets of their entries
	depth          int
	parent         int // -1 for the function
	frame          int // the function or inlined call that it is or is part of
	callFile       fileNumber
	callLine       int
}

// Function returns the function whose code contains addr, or nil. All parts of
// a split function give the same one.
func (i *Info) Function(addr uint64) *Function {
	if i == nil {
		return nil
	}
	addr = i.image.codeAddress(addr)
	part, ok := i.index().FunctionAt(addr)
	if !ok {
		return i.foldedFunction(addr)
	}
	return i.functions.get(part.Offset, func() *Function { return i.readFunction(part.Offset) })
}

func (i *Info) readFunction(offset int) *Function {
	var e die.Entry
	d, err := ReadDeclaration(i.data, offset)
	if err != nil || !i.read(offset, &e) {
		return nil
	}
	t := i.signatures.get(d.original, func() *Type {
		return &Type{Kind: Func, body: &body{
			info: i, offset: d.original, elemOffset: d.Type, unprototyped: d.Unit.NeedsPrototypes() && !d.prototyped,
		}}
	})
	parts := e.AppendRanges(nil)
	for n, r := range parts {
		parts[n] = i.image.codeRange(r)
	}
	return &Function{Name: d.Name, Type: t, Unit: d.Unit.Source(), info: i, unit: e.Unit, offset: offset, parts: parts}
}

// innermost returns the innermost scope that covers pc, or -1.
func (f *Function) innermost(pc uint64) int {
	f.scopesOnce.Do(f.readScopes)
	covers := func(r die.Range) bool { return r.Contains(pc) }
	found := -1
	// A scope's code may lie outside its parent's, so each is asked.
	for n := range f.scopes {
		if s := &f.scopes[n]; (found < 0 || s.depth >= f.scopes[found].depth) && slices.ContainsFunc(s.ranges, covers) {
			found = n
		}
	}
	return found
}

func (f *Function) readScopes() {
	i := f.info
	var e die.Entry
	if !i.read(f.offset, &e) {
		return
	}
	var usual [256]scope // on the stack, so that growing leaves no garbage
	scopes := append(usual[:0], i.newScope(&e))
	scopes[0].parent, scopes[0].ranges = -1, f.parts
	const none = -1
	owners := []int{0} // by depth, the scope that an entry there belongs to
	w := e.Descendants(die.Tags(die.TagBlock, die.TagInlined, die.TagVariable, die.TagParameter, die.TagParameterPack,
		// These have variables and parameters that are not the function's.
		die.TagSubprogram, die.TagSubroutine, die.TagStruct, die.TagClass, die.TagUnion))
	for !i.exhausted() && w.Next() {
		if w.Depth >= len(owners) {
			continue
		}
		owner, inner := owners[w.Depth], none
		switch e := &w.Entry; {
		case owner == none:
		case e.Tag == die.TagParameterPack:
			inner = owner
		case e.Tag == die.TagVariable || e.Tag == die.TagParameter:
			if !e.Flag(die.AttrDeclaration) {
				scopes[owner].variables = append(scopes[owner].variables, e.Offset)
			}
		case e.Tag == die.TagBlock || e.Tag == die.TagInlined:
			inner = len(scopes)
			s := i.newScope(e)
			s.parent, s.depth, s.frame = owner, w.Depth+1, scopes[owner].frame
			if e.Tag == die.TagInlined {
				s.frame, s.callFile, s.callLine = inner, fileOf(e, die.AttrCallFile), lineOf(e, die.AttrCallLine)
			}
			scopes = append(scopes, s)
		}
		owners = append(owners[:w.Depth+1], inner)
	}
	if i.finished(&w) && !i.exhausted() {
		f.scopes, f.locals = slices.Clone(scopes), make([]scopeLocals, len(scopes))
	}
}

func (i *Info) newScope(e *die.Entry) scope {
	s := scope{offset: e.Offset, ranges: e.AppendRanges(nil)}
	s.origin, _ = e.Ref(die.AttrAbstractOrigin)
	i.spend(len(s.ranges))
	return s
}
