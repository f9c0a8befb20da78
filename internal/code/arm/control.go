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
