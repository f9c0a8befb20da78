package crash

import (
	"fmt"
	"slices"

	"zpost/internal/read/faultlog"
)

// This file holds what each machine's registers mean.

// Cortex-M numbers its exceptions in the low bits of xPSR. The interrupt lines follow the processor's own.
const (
	exceptionMask = 0x1ff
	sysTick       = 15
	firstLine     = 16
	// exceptionReturn begins the values that stand for a return address in a handler.
	exceptionReturn = 0xff000000
)

// holdsData leaves out the registers of status, and those that a crash tells of by themselves.
func holdsData(m faultlog.Machine, register string) bool {
	return (m != faultlog.Xtensa || register != "a0") && !slices.Contains([]string{
		"pc", "mepc", "sepc", "elr", "eip", "rip", "depc", "lr", "ra", "mtval", "stval", "far", "vaddr",
		"xpsr", "exc_return", "mcause", "mstatus", "sstatus", "esr", "ps", "exccause", "eflags", "rflags",
	}, register)
}

// exceptionOf gives the exception that a Cortex-M was handling, which is 0 in a thread.
func (e *Explainer) exceptionOf(d *faultlog.Dump) (number int, known bool) {
	xpsr := d.Register("xpsr")
	if xpsr == nil || d.Unsaved || !e.isCortexM() {
		return 0, false
	}
	return int(*xpsr & exceptionMask), true
}

// isCortexM tells it from the other Arm cores, which print their mode under the same name.
func (e *Explainer) isCortexM() bool {
	config := e.build.ImageConfig()
	return !slices.ContainsFunc([]string{"CONFIG_CPU_CORTEX_R", "CONFIG_CPU_AARCH32_CORTEX_R", "CONFIG_CPU_AARCH32_CORTEX_A"}, config.Enabled)
}

// returnAddress is not known on x86, which keeps it on the stack.
func (e *Explainer) returnAddress(d *faultlog.Dump) (addr uint64, known bool) {
	if d.Machine != faultlog.Xtensa {
		link := d.Register("lr", "ra")
		if link == nil || d.Machine == faultlog.Arm && *link >= exceptionReturn {
			return 0, false
		}
		return *link, true
	}
	link := e.xtensaRegister(d, 0)
	if link == nil {
		return 0, false
	}
	// The top two bits hold the size of the caller's window, in place of the address's own.
	const low = 1<<30 - 1
	for top := range uint64(4) {
		if addr := top<<30 | *link&low; e.graph.At(addr-1) != nil {
			return addr, true
		}
	}
	return *link, true
}

// xtensaRegister reads a register as the callee would. A call that faults at once has not yet turned the window.
func (e *Explainer) xtensaRegister(d *faultlog.Dump, number uint64) *uint64 {
	if pc, ps := d.PC(), d.Register("ps"); pc != nil && ps != nil && e.graph.At(*pc) == nil {
		number += 4 * (*ps >> 16 & 3)
	}
	return d.Register(fmt.Sprintf("a%d", number))
}

// firstArgument is what a call has just passed. 32-bit x86 passes it on the stack, so it is nil there.
func (e *Explainer) firstArgument(d *faultlog.Dump) *uint64 {
	if d.Machine == faultlog.Xtensa {
		return e.xtensaRegister(d, 2)
	}
	return d.Register("r0", "x0", "a0", "rdi")
}
