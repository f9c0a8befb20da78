package code

import "zpost/internal/code/isa"

// block is a run of instructions that control enters only at the top. A
// conditional instruction makes two: one that only tests, and one that acts.
type block struct {
	first, end int32 // of its instructions
	// test is the instruction whose condition chooses next[0] or else next[1], or -1.
	test int32
	next []int32
	from []int32
	// runsOff is set if control can go on past the decoded code.
	runsOff bool
}

// linker makes the blocks of a decoded function.
type linker struct {
	*decoder
	// enter is by instruction the block that starts there, and act that of a
	// conditional one whose condition holds. Either is 0 for none, as block 0 is the entry.
	enter, act []int32
	loops      map[uint64]int // from the end of a hardware loop to its first instruction
}

// link sorts the instructions and makes the blocks, in the order of their addresses.
func (d *decoder) link() {
	d.sort()
	l := linker{decoder: d, enter: make([]int32, len(d.instructions)+1), act: make([]int32, len(d.instructions))}
	l.markLeaders()
	d.blocks = []block{{test: -1, next: []int32{1}}}
	for i := range int32(len(d.instructions)) {
		conditional := d.instructions[i].If.Cond != isa.Always
		if l.enter[i] != 0 {
			l.enter[i], d.blocks = int32(len(d.blocks)), append(d.blocks, block{first: i, test: -1})
		}
		if last := &d.blocks[len(d.blocks)-1]; conditional {
			last.end, last.test = i, i
			l.act[i], d.blocks = int32(len(d.blocks)), append(d.blocks, block{first: i, test: -1})
		}
		d.blocks[len(d.blocks)-1].end = i + 1
	}
	for i := 1; i < len(d.blocks); i++ {
		l.connect(&d.blocks[i])
	}
	for i := range d.blocks {
		for _, next := range d.blocks[i].next {
			d.blocks[next].from = append(d.blocks[next].from, int32(i))
		}
	}
}

func (l *linker) markLeaders() {
	lead := func(addr uint64) {
		if i := l.at(addr); i >= 0 {
			l.enter[i] = 1
		}
	}
	l.enter[0] = 1
	for i := range l.instructions {
		in := &l.instructions[i]
		if in.Flow != isa.Next && in.Flow != isa.Call || in.If.Cond != isa.Always || in.Loop != 0 || !l.adjoins(i) {
			l.enter[i+1] = 1
		}
		if target, direct := in.direct(); direct && in.Flow == isa.Jump {
			lead(target)
		}
		for _, target := range in.cases {
			lead(target)
		}
		if in.Loop != 0 && l.adjoins(i) {
			if lead(in.Loop); l.loops == nil {
				l.loops = map[uint64]int{}
			}
			l.loops[in.Loop] = i + 1
		}
	}
}

// adjoins reports whether another instruction starts where this one ends.
func (b *body) adjoins(i int) bool {
	return i+1 < len(b.instructions) && b.instructions[i+1].addr == b.instructions[i].end()
}

func (l *linker) connect(b *block) {
	if b.test >= 0 {
		b.next = []int32{l.act[b.test]}
		l.runOn(b, int(b.test), l.instructions[b.test].If.Cond.Not())
		return
	}
	last := int(b.end - 1)
	in := &l.instructions[last]
	switch target, direct := in.direct(); {
	case in.Flow == isa.Next && !in.changesFlags():
		l.runOn(b, last, in.If.Cond)
	case in.Flow == isa.Next || in.Flow == isa.Call:
		l.runOn(b, last, isa.Always)
	case in.Flow == isa.Jump && direct && l.at(target) >= 0:
		b.next = []int32{l.enter[l.at(target)]}
	}
	for _, target := range in.cases {
		if i := l.at(target); i >= 0 {
			b.next = append(b.next, l.enter[i])
		}
	}
	if top, endsLoop := l.loops[in.end()]; endsLoop && in.continues() {
		b.next = append(b.next, l.enter[top])
	}
}

// runOn leads a block to what follows instruction i. Where a condition on the
// flags is known to hold, the instructions that test the same need not: so the
// two halves of "if, then, else" stay apart.
func (l *linker) runOn(b *block, i int, holds isa.Cond) {
	onFlags := l.instructions[i].If.A.Reg == isa.Flags && holds != isa.Always && holds < isa.Sometimes
	for ; l.adjoins(i); i++ {
		next := l.instructions[i+1].If
		switch same := onFlags && next.A.Reg == isa.Flags; {
		case same && next.Cond == holds.Not():
			continue
		case same && next.Cond == holds:
			b.next = append(b.next, l.act[i+1])
		default:
			b.next = append(b.next, l.enter[i+1])
		}
		return
	}
	b.runsOff = true
}

func (in *instruction) changesFlags() bool {
	for _, op := range in.Ops {
		if op.Kind == isa.Compare || op.Kind == isa.Result || op.Kind == isa.SpoilFlags {
			return true
		}
	}
	return false
}
