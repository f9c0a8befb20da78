package crash

import (
	"zpost/internal/analysis/calls"
	"zpost/internal/analysis/stacks"
	"zpost/internal/files/source"
	"zpost/internal/firmware"
)

// CauseKind is a kind of cause.
type CauseKind uint8

// The kinds of cause.
const (
	Unknown CauseKind = iota
	// NullOperation is a call of an operation that a device lacks, and NullCall one of any other null pointer.
	NullOperation
	NullCall
	NullAccess
	StackOverflow
	// SmashedFrame is a write past a local buffer, which a stack canary caught.
	SmashedFrame
	PeripheralAccess
	BlockingInInterrupt
	BlockingBeforeKernel
	FailedAssertion
)

// Cause is why a crash happened. Which fields are set depends on its kind.
type Cause struct {
	Kind CauseKind
	// Unknown says why there is no kind.
	Unknown error

	// Device lacks the operation at Offset in its API struct. Operation is its name, or "".
	Device    *firmware.Device
	Operation string
	Offset    uint64
	// Site is the call of a null pointer.
	Site *calls.Site

	// Stack is the one that overflowed, or nil if the dump does not tell which.
	Stack *stacks.Bound
	// Beyond is how far the stack pointer or the access was past its end, or 0 if that is not known.
	Beyond uint64

	// Callee is the kernel's function that may wait, or "". Suspects are the calls of it that the code shows there.
	Callee   string
	Suspects []calls.BlockingCall
}

// causeOf asks first for the causes that can bring about the signs of the others.
func (e *Explainer) causeOf(c *Crash) Cause {
	for _, find := range []func(*Crash) Cause{e.overflow, e.blockingCall, failedAssertion, e.nullCall, badAccess} {
		if cause := find(c); cause.Kind != Unknown {
			return cause
		}
	}
	switch {
	case c.Unsaved:
		return Cause{Unknown: ErrUnsaved}
	case c.Fault == nil:
		return Cause{Unknown: ErrNoRegisters}
	case c.Imprecise:
		return Cause{Unknown: ErrImprecise}
	case e.isOutsideCode(c.Fault):
		return Cause{Unknown: ErrWildJump}
	}
	return Cause{Unknown: ErrUnsettled}
}

func failedAssertion(c *Crash) Cause {
	if c.Assertion != nil || c.Fault.liesIn(is(assertionEnd)) {
		return Cause{Kind: FailedAssertion}
	}
	return Cause{}
}

func badAccess(c *Crash) Cause {
	switch {
	case c.Access == nil:
	case *c.Accessed < NullPage:
		return Cause{Kind: NullAccess}
	case c.Access.Kind == Peripheral:
		return Cause{Kind: PeripheralAccess, Device: c.Access.Device}
	}
	return Cause{}
}

func is(name string) func(string) bool { return func(other string) bool { return other == name } }

func (e *Explainer) isOutsideCode(a *Address) bool {
	section := e.image.SectionAt(a.Addr)
	return a.Addr == 0 || a.Kind != Code && (section == nil || !section.Executable)
}

// pathOf lists the source lines that a crash is known or suspected to have passed.
func (e *Explainer) pathOf(c *Crash) (path []source.Place) {
	pass := func(addr uint64) {
		for _, frame := range e.graph.Frames(addr) {
			path = append(path, frame.Place)
		}
	}
	if c.Fault != nil && c.Fault.Kind == Code {
		pass(c.Fault.At)
	}
	if c.Caller != nil && c.Caller.AfterCall {
		pass(c.Caller.At)
	}
	for _, a := range c.Trace {
		if a.AfterCall {
			pass(a.At)
		}
	}
	for _, suspect := range c.Cause.Suspects {
		for _, link := range suspect.Chain {
			pass(link.At)
		}
	}
	if c.Cause.Site != nil {
		pass(c.Cause.Site.Site)
	}
	return path
}
