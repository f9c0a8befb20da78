package code

import (
	"cmp"
	"slices"
	"sort"

	"zpost/internal/code/isa"
)

// instruction is a decoded instruction in its place.
type instruction struct {
	isa.Instruction
	addr   uint64
	before isa.State // what it was decoded with
	// stray is set if no known path leads to it.
	stray bool
	// firstOp numbers its operations among the function's.
	firstOp int32
	// helper is a function that it calls only to jump through a table.
	helper *Function
	// cases are where a jump through a table can go.
	cases []uint64
}

func (in *instruction) end() uint64 { return in.addr + uint64(in.Size) }

// direct returns the target, if the instruction itself holds it.
func (in *instruction) direct() (uint64, bool) {
	return uint64(in.Target.Add), in.Target.Reg == isa.None
}

// body is a function's decoded code.
type body struct {
	err          error
	code         []byte
	instructions []instruction // by address
	ops          int32
	blocks       []block
}

// What each byte of a function is known to be.
const (
	unseen = iota
	start  // of an instruction
	inside
	data
)

// decoder finds a function's instructions by following its branches.
type decoder struct {
	*body
	p     *Program
	f     *Function
	bytes []uint8
	// The next function goes on in arena, and takes spare over.
	arena []isa.Op
	spare []instruction
}

func (p *Program) bodyOf(f *Function) *body {
	f.once.Do(func() { f.body = p.decode(f) })
	return f.body
}

func (p *Program) decode(f *Function) *body {
	code, err := p.Image.Bytes(f.Addr, f.Size)
	switch {
	case f.Size > maxFunctionSize:
		return &body{err: ErrTooLong}
	case err != nil || len(code) == 0:
		return &body{err: ErrNoCode}
	}
	d, _ := p.decoders.Get().(*decoder)
	if d == nil {
		d = &decoder{p: p}
	}
	defer p.decoders.Put(d)
	d.body, d.f, d.bytes = &body{code: code, instructions: d.spare[:0]}, f, zeroed(d.bytes, len(code))
	d.markData()
	d.mark(f.Addr, f.modeSwitch)
	if d.follow(f.Addr + f.modeSwitch); len(d.instructions) == 0 {
		return &body{err: ErrNoCode}
	}
	d.followTables()
	d.sweep()
	d.link()
	d.spare, d.instructions = d.instructions, slices.Clone(d.instructions)
	return d.body
}

// markData believes the assembler's marks, where the image has them.
func (d *decoder) markData() {
	markers := d.p.markers
	markers = markers[sort.Search(len(markers), func(i int) bool { return markers[i].Addr > d.f.Addr }):]
	for ; len(markers) > 0 && d.f.Holds(markers[0].Addr); markers = markers[1:] {
		if markers[0].Kind == 'd' {
			end := d.f.Addr + d.f.Size
			if len(markers) > 1 {
				end = min(end, markers[1].Addr)
			}
			d.mark(markers[0].Addr, end-markers[0].Addr)
		}
	}
}

// mark notes bytes as data, as far as they lie in the function and are no code.
func (d *decoder) mark(addr, size uint64) {
	for ; size > 0 && d.f.Holds(addr); addr, size = addr+1, size-1 {
		if d.bytes[addr-d.f.Addr] == unseen {
			d.bytes[addr-d.f.Addr] = data
		}
	}
}

// follow decodes all that direct branches reach from an address.
func (d *decoder) follow(from uint64) {
	for pending := []uint64{from}; len(pending) > 0; {
		// The lowest goes first, which leaves little to sort.
		pc, state := slices.Min(pending), isa.State(0)
		pending = slices.DeleteFunc(pending, func(addr uint64) bool { return addr == pc || !d.f.Holds(addr) || d.bytes[addr-d.f.Addr] != unseen })
		for in := d.read(pc, state); in != nil; in = d.read(in.end(), in.State) {
			if target, direct := in.direct(); direct && in.Flow == isa.Jump {
				pending = append(pending, target)
			}
			if in.Loop != 0 {
				pending = append(pending, in.Loop)
			}
			if !in.continues() {
				break
			}
		}
	}
}

// continues reports whether control can go on to the next instruction.
func (in *instruction) continues() bool {
	return in.Flow == isa.Next || in.Flow == isa.Call || in.If.Cond != isa.Always
}

// read adds the instruction at pc, unless those bytes are none or are taken.
func (d *decoder) read(pc uint64, state isa.State) *instruction {
	offset := pc - d.f.Addr
	if !d.f.Holds(pc) || d.bytes[offset] != unseen {
		return nil
	}
	if cap(d.arena) < 48 {
		d.arena = make([]isa.Op, 0, 1024)
	}
	in := instruction{Instruction: d.f.Machine.Decode(d.code[offset:], pc, state, d.arena), addr: pc, before: state}
	if in.Size == 0 || slices.ContainsFunc(d.bytes[offset:offset+uint64(in.Size)], func(kind uint8) bool { return kind != unseen }) {
		return nil
	}
	in.Ops, d.arena = slices.Clip(in.Ops), d.arena[:min(len(in.Ops), cap(d.arena))][min(len(in.Ops), cap(d.arena)):]
	for i := range in.Size {
		d.bytes[offset+uint64(i)] = inside
	}
	d.bytes[offset] = start
	for _, op := range in.Ops {
		if op.Kind == isa.Load && op.A.Reg == isa.None {
			d.mark(uint64(op.A.Add)&d.p.mask, uint64(op.Size))
		}
	}
	d.settleTarget(&in)
	in.firstOp, d.ops = d.ops, d.ops+int32(len(in.Ops))+1 // and one for a call's result
	d.instructions = append(d.instructions, in)
	return &d.instructions[len(d.instructions)-1]
}

// settleTarget recognises the calls that are something else than they seem.
func (d *decoder) settleTarget(in *instruction) {
	if in.Flow != isa.Call && in.Flow != isa.Jump {
		return
	}
	// RISC-V reaches far by a pair, of which the first makes the upper bits.
	if n := len(d.instructions); n > 0 && in.Target.Reg != isa.None && d.instructions[n-1].end() == in.addr && d.p.Image.Arch() == "riscv" {
		if ops := d.instructions[n-1].Ops; len(ops) == 1 && ops[0].Kind == isa.Move && ops[0].Dst == in.Target.Reg && ops[0].A.Reg == isa.None &&
			(ops[0].A.Add-int64(d.instructions[n-1].addr))&0xfff == 0 {
			in.Target = isa.K(ops[0].A.Add + in.Target.Add)
		}
	}
	target, direct := in.direct()
	if !direct {
		return
	}
	target &= d.p.mask
	if in.Target.Add = int64(target); in.Flow != isa.Call {
		return
	}
	const shortJumpRange = 2048
	switch callee := d.p.FunctionAt(target); {
	case callee == d.f && target != d.f.Addr:
		// Thumb-1 jumps far by a call. In a small function it is a subroutine, which comes back.
		if in.Flow = isa.Jump; d.f.Size < shortJumpRange {
			in.If.Cond = isa.Sometimes
		}
	case callee != nil && callee.Thumb:
		if ops := switchHelper(callee.Name, in.end()); ops != nil {
			in.Ops, in.Flow, in.Target, in.helper = ops, isa.Jump, isa.R(isa.Temp), callee
		}
	}
}

// sweep decodes what no path led to, such as the landing pads of C++. It passes
// over zeros, which pad. A jump that is not understood may go to any such code.
func (d *decoder) sweep() {
	reached := len(d.instructions)
	var starts []uint64
	for offset := 0; offset < len(d.code); offset += d.f.Machine.Unit {
		if d.bytes[offset] != unseen || !slices.ContainsFunc(d.code[offset:offset+min(d.f.Machine.Unit, len(d.code)-offset)], func(b byte) bool { return b != 0 }) {
			continue
		}
		before := len(d.instructions)
		d.follow(d.f.Addr + uint64(offset))
		if slices.ContainsFunc(d.instructions[before:], func(in instruction) bool { return len(in.Ops) > 1 || in.Flow != isa.Next }) {
			starts = append(starts, d.f.Addr+uint64(offset))
		}
	}
	for i := range d.instructions {
		in := &d.instructions[i]
		if in.stray = i >= reached; !in.stray && in.helper != nil && in.cases == nil {
			in.cases = starts
		}
	}
}

func (b *body) sort() {
	byAddress := func(x, y instruction) int { return cmp.Compare(x.addr, y.addr) }
	if !slices.IsSortedFunc(b.instructions, byAddress) {
		slices.SortFunc(b.instructions, byAddress)
	}
}

// at returns the index of the instruction at addr, or -1.
func (b *body) at(addr uint64) int {
	i := sort.Search(len(b.instructions), func(i int) bool { return b.instructions[i].addr >= addr })
	if i == len(b.instructions) || b.instructions[i].addr != addr {
		return -1
	}
	return i
}
