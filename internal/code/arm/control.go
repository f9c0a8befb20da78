package arm

import "zpost/internal/code/isa"

// Go jumps to an address, or calls it.
func (b *Builder) Go(flow isa.Flow, target uint32) {
	b.SayMore("X", target)
	b.Flow, b.Target, b.Link = flow, isa.K(int64(target)), LR
}

// Branch is b, bl or blx to a constant address.
func (b *Builder) Branch(name string, flow isa.Flow, target uint32) {
	b.Say(name, "")
	b.Go(flow, target)
}

// Exchange is bx or blx to a register.
func (b *Builder) Exchange(name string, flow isa.Flow, rm uint32) {
	b.Say(name, "R", rm)
	if flow == isa.Jump && rm == LR {
		flow = isa.Return
	}
	b.Flow, b.Target, b.Link = flow, b.Read(rm), LR
}

// SystemCall is svc, hvc or smc.
func (b *Builder) SystemCall(name string, number uint32) {
	b.Say(name, "U", number)
	b.Clobber(0, 1)
	if name != "svc" { // a monitor or a hypervisor gives four results
		b.Clobber(2, 3)
	}
	b.SpoilFlags()
}

// Breakpoint is bkpt or hlt. A debugger may answer it in r0.
func (b *Builder) Breakpoint(name string, number uint32) {
	b.Say(name, "X", number)
	b.Clobber(0)
}

// Undefined is udf.
func (b *Builder) Undefined(number uint32) {
	b.Say("udf", "#U", number)
	b.Flow = isa.Stop
}

// ChangeMode clobbers the registers that some processor mode has its own of.
func (b *Builder) ChangeMode() { b.Clobber(8, 9, 10, 11, IP, SP, LR) }

// WriteStatus is the effect of msr on the fields of CPSR in mask.
func (b *Builder) WriteStatus(mask uint32) {
	if mask&8 != 0 {
		b.SpoilFlags()
	}
	if mask&1 != 0 {
		b.ChangeMode()
	}
}

// SaveReturn is srs, which stores on the stack of a mode that may be the present one.
func (b *Builder) SaveReturn(k Block) {
	start, step := k.span(8)
	b.Spoil(b.At(SP, start), 8)
	if k.WriteBack {
		b.Emit(isa.Add, isa.Temp, b.Read(SP), K(step))
		b.Ops = append(b.Ops, isa.Op{Kind: isa.Select, Dst: SP, Size: 4, Cond: isa.Sometimes, A: isa.R(isa.Temp), B: b.Read(SP)})
	}
}

// RestoreReturn is rfe.
func (b *Builder) RestoreReturn(k Block) {
	start, step := k.span(8)
	b.access(Access{Load: true, Size: 4}, PC, b.At(k.Base, start))
	if k.WriteBack {
		b.Advance(k.Base, step)
	}
	b.LeaveException()
}

// LeaveException makes a jump a return that also restores the status register.
func (b *Builder) LeaveException() {
	b.SpoilFlags()
	b.Flow = isa.Return
}
