package code

import (
	"cmp"
	"slices"

	"zpost/internal/code/isa"
)

const (
	// maxCases bounds one jump table.
	maxCases = 4096
	// maxTableRounds bounds how deep switches lie within switches.
	maxTableRounds = 8
)

// followTables finds where jumps through tables go, and decodes the code there.
func (d *decoder) followTables() {
	read := map[uint64]bool{}
	isOpen := func(in instruction) bool { return in.Flow == isa.Jump && in.Target.Reg != isa.None && !read[in.addr] }
	for round, found := 0, true; found && round < maxTableRounds && slices.ContainsFunc(d.instructions, isOpen); round++ {
		d.link()
		r := d.p.run(d.f, d.body, nil, nil)
		found = false
		for at := range int32(len(d.blocks)) {
			b := &d.blocks[at]
			if b.end == b.first || b.test >= 0 || !isOpen(d.instructions[b.end-1]) {
				continue
			}
			site, cases := d.instructions[b.end-1].addr, d.instructions[b.end-1].cases
			// An index can seem constant until more ways into its block are known.
			if target := d.p.CodeAddress(d.p.Number(r.jumps[site])); !r.jumps[site].IsConst() {
				if table := d.readTable(r, at, r.jumps[site]); table != nil {
					cases, read[site], found = table, true, true
				}
			} else if d.f.Holds(target) && target != d.f.Addr && !slices.Contains(cases, target) {
				d.follow(target)
				cases, found = append(cases, target), true
			}
			d.instructions[b.end-1].cases = cases
		}
		r.release()
	}
}

// readTable works out a jump's target for each value of its index, and decodes the code there. It returns
// nil unless the first lies in the function: then the jump is a call.
func (d *decoder) readTable(r *runner, at int32, target Value) (cases []uint64) {
	index, isTable := r.indexOf(target, false, 0)
	if !isTable {
		return nil
	}
	first, count, bounded := r.rangeOf(at, index)
	lowest := d.f.Addr + d.f.Size
	for i := range min(count, maxCases) {
		var entry, size uint64
		value := r.evaluate(target, index, Const(uint64(first+i)), func(addr uint64, bytes int) { entry, size = addr, uint64(bytes) })
		addr := d.p.CodeAddress(d.p.Number(value))
		offset := addr - d.f.Addr
		valid := value.IsConst() && d.f.Holds(addr) && offset > 0 && d.bytes[offset] <= start && offset%uint64(d.f.Machine.Unit) == 0
		// A row of pieces of code, which needs no table, has no gaps.
		if size == 0 && valid && i > 0 {
			valid = d.bytes[offset-1] != unseen
		}
		// A table in the code ends where its first case begins.
		if !bounded && (!valid || d.f.Holds(entry) && entry >= lowest) {
			break
		}
		if d.mark(entry, size); valid && size == 0 {
			d.follow(addr)
		}
		if valid {
			if cases = append(cases, addr); addr > entry {
				lowest = min(lowest, addr)
			}
		}
		// What follows a row may be its last case, but looks different.
		if size == 0 && valid && !bounded && !d.startAlike(cases[0], addr) {
			break
		}
	}
	for _, addr := range cases {
		d.follow(addr)
	}
	slices.Sort(cases)
	return slices.Compact(cases)
}

func (d *decoder) startAlike(first, second uint64) bool {
	a, b := d.f.Machine.Decode(d.code[first-d.f.Addr:], first, 0, nil), d.f.Machine.Decode(d.code[second-d.f.Addr:], second, 0, nil)
	return a.Flow == b.Flow && slices.EqualFunc(a.Ops, b.Ops, func(x, y isa.Op) bool { return x.Kind == y.Kind })
}

// indexOf finds the one unknown that a target is made of, through a read from a table.
func (r *runner) indexOf(v Value, behindLoad bool, depth int) (index NodeID, isTable bool) {
	n := &r.Nodes[v.Node]
	scales := n.Origin == Computed && n.B.IsConst() && (n.Op.Kind == isa.ShiftLeft || n.Op.Kind == isa.Mul || n.Op.Kind == isa.Or && !behindLoad)
	switch {
	case depth > 8:
		return Unknown, false
	case scales, !behindLoad && n.Origin == Computed && n.Op.Kind == isa.Extend:
		return r.indexOf(n.A, behindLoad, depth+1)
	case n.Origin == Computed && n.Op.Kind == isa.Add && n.A.Node == n.B.Node:
		return r.indexOf(n.A, behindLoad, depth+1)
	case n.Origin == Loaded && !behindLoad:
		return r.indexOf(n.A, true, depth+1)
	}
	// Without a load it may be a jump into a row of jumps.
	return v.Node, v.Node >= fixedNodes && depth > 0 && (behindLoad || n.Origin != Returned)
}

// rangeOf finds the test that keeps an index within its table. Without one, the index starts at 0.
func (r *runner) rangeOf(at int32, index NodeID) (first, count int64, bounded bool) {
	n := &r.Nodes[index]
	if n.Origin == Computed && n.Op.Kind == isa.And && n.B.IsConst() && n.B.Add > 0 && n.B.Add < maxCases {
		count = n.B.Add + 1
	}
	for range 4 {
		if len(r.blocks[at].from) != 1 {
			break
		}
		at = r.blocks[at].from[0]
		if r.blocks[at].test < 0 {
			continue
		}
		cond, c := r.instructions[r.blocks[at].test].If.Cond, r.tests[at]
		swapped := c.a.IsConst()
		if swapped {
			c.a, c.b = c.b, c.a
		}
		if !c.b.IsConst() || c.b.Add < 0 || cond < isa.Below || cond > isa.BelowOrEqual {
			continue
		}
		if count = c.b.Add; (cond >= isa.Above) != swapped {
			count++
		}
		switch tested := &r.Nodes[c.a.Node]; {
		case c.a.Node == index:
			return -c.a.Add, count, true
		case tested.Origin == Computed && tested.A.Node == index: // the test is of its low bits
			return -c.a.Add - tested.A.Add, count, true
		case n.Origin == Computed && n.A == c.a:
			return 0, count, true
		}
		return 0, count, false
	}
	return 0, cmp.Or(count, maxCases), false
}

// evaluate gives v for one value of the index, and tells read of the table's entry.
func (r *runner) evaluate(v Value, index NodeID, is Value, read func(addr uint64, size int)) Value {
	var result Value
	switch n := &r.Nodes[v.Node]; {
	case v.IsConst():
		return v
	case v.Node == index:
		result = is
	case n.Origin == Computed:
		b := n.B
		if n.Op.Kind == isa.Add {
			b = r.evaluate(b, index, is, read)
		}
		result, _ = r.p.fold(n.Op, r.evaluate(n.A, index, is, read), b)
	case n.Origin == Loaded:
		address := r.evaluate(n.A, index, is, read)
		// Some machines keep a compiler's tables in RAM, where no variable of the program is.
		_, isVariable := r.p.Image.SymbolAt(r.p.Number(address))
		number, err := r.p.Image.Uint(r.p.Number(address), int(n.Op.Size))
		if err == nil && address.IsConst() && (!isVariable || r.p.ReadOnly(r.p.Number(address)) || r.Function.Holds(r.p.Number(address))) {
			read(r.p.Number(address), int(n.Op.Size))
			result = Const(uint64(extend(int64(number), int(n.Op.Size), n.Op.Signed)))
		}
	}
	return r.p.plus(result, v.Add)
}
