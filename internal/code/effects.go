package code

import (
	"slices"

	"zpost/internal/code/isa"
	"zpost/internal/digraph"
)

// effects is what a call of a function does to its caller.
type effects struct {
	returns bool
	// writes holds the registers that it may change. Compilers count on the others.
	writes isa.Set
}

// Returns reports whether a call of f can come back.
func (p *Program) Returns(f *Function) bool { return p.effects()[f.Index].returns }

// findEffects starts from "never returns and writes nothing", and adds what each
// function shows until nothing changes.
func (p *Program) findEffects() []effects {
	all := make([]effects, len(p.Functions))
	callees, callers := make([][]*Function, len(all)), make([][]*Function, len(all))
	p.Each(func(f *Function) { all[f.Index].writes, callees[f.Index] = p.ownWrites(f) })
	for _, f := range p.Functions {
		for _, callee := range callees[f.Index] {
			callers[callee.Index] = append(callers[callee.Index], f)
		}
	}
	queued := slices.Repeat([]bool{true}, len(all))
	for queue := slices.Clone(p.Functions); len(queue) > 0; queue = queue[1:] {
		f := queue[0]
		now := effects{all[f.Index].returns || p.reachesReturn(f, all), all[f.Index].writes}
		for _, callee := range callees[f.Index] {
			now.writes |= all[callee.Index].writes
		}
		if queued[f.Index] = false; now == all[f.Index] {
			continue
		}
		all[f.Index] = now
		for _, caller := range callers[f.Index] {
			if !queued[caller.Index] {
				queued[caller.Index], queue = true, append(queue, caller)
			}
		}
	}
	return all
}

// ownWrites gives all registers for a function that goes to code that is not known.
func (p *Program) ownWrites(f *Function) (writes isa.Set, callees []*Function) {
	b := p.bodyOf(f)
	if b.err != nil {
		return ^isa.Set(0), nil
	}
	for i := range b.instructions {
		in := &b.instructions[i]
		for _, op := range in.Ops {
			if op.Dst < isa.Temp && writesRegister(op.Kind) {
				writes |= isa.SetOf(op.Dst)
			}
		}
		if !b.leaves(in) {
			continue
		}
		callee := p.directCallee(in)
		if callee != nil {
			callees = append(callees, callee)
		}
		if callee == nil || in.Window != 0 {
			writes = ^isa.Set(0)
		}
	}
	if next := p.fallsInto(f); next != nil {
		callees = append(callees, next)
	}
	return writes, callees
}

func writesRegister(kind isa.Kind) bool {
	return kind != isa.Store && kind != isa.Spoil && kind != isa.Compare && kind != isa.Result && kind != isa.SpoilFlags
}

// leaves reports whether an instruction calls other code, or may jump to it.
func (b *body) leaves(in *instruction) bool {
	target, direct := in.direct()
	return in.Flow == isa.Call || in.Flow == isa.Jump && in.cases == nil && (!direct || b.at(target) < 0)
}

func (p *Program) directCallee(in *instruction) *Function {
	if target, direct := in.direct(); direct && !p.Image.Relocatable() {
		return p.FunctionAt(target)
	}
	return nil
}

// fallsInto returns the function that f runs on into, as only assembly does.
// Compiled code ends without a return only after a call or a trap.
func (p *Program) fallsInto(f *Function) *Function {
	b := p.bodyOf(f)
	if b.err != nil {
		return nil
	}
	last := &b.instructions[len(b.instructions)-1]
	isPadding := len(last.Ops) == 0 || last.stray
	const cleanUp = 3 // instructions, which may still take a call's arguments off the stack
	afterCall := slices.ContainsFunc(b.instructions[max(0, len(b.instructions)-cleanUp):], func(in instruction) bool { return in.Flow == isa.Call })
	if next := p.FunctionAt(last.end()); last.Flow == isa.Next && !isPadding && !afterCall && !last.isSystemCall() && next != nil && next.Addr == last.end() {
		return next
	}
	return nil
}

// isSystemCall goes by the model: such an instruction only clobbers.
func (in *instruction) isSystemCall() bool {
	return !slices.ContainsFunc(in.Ops, func(op isa.Op) bool { return op.Kind != isa.Clobber && op.Kind != isa.SpoilFlags })
}

// reachesReturn looks for a way out of f that passes no call which never returns.
func (p *Program) reachesReturn(f *Function, known []effects) (found bool) {
	b := p.bodyOf(f)
	if b.err != nil {
		return true
	}
	returns := func(callee *Function) bool { return callee == nil || known[callee.Index].returns }
	digraph.From(int32(0), func(at int32) []int32 {
		block := &b.blocks[at]
		for i := block.first; i < block.end && !found; i++ {
			switch in := &b.instructions[i]; {
			case in.Flow == isa.Call && !returns(p.directCallee(in)):
				return nil
			case in.Flow == isa.Return, in.Flow == isa.Jump && b.leaves(in) && returns(p.directCallee(in)):
				found = true
			}
		}
		if block.runsOff && block.end > 0 && !found {
			// Code that cannot be decoded may do anything.
			last, next := &b.instructions[block.end-1], p.fallsInto(f)
			found = next != nil && returns(next) || last.Flow == isa.Next && len(last.Ops) > 0 && !last.isSystemCall() && f.Holds(last.end())
		}
		if found {
			return nil
		}
		return block.next
	})
	return found
}
