package crash

import (
	"slices"

	"zpost/internal/analysis/calls"
	"zpost/internal/analysis/irqs"
	"zpost/internal/analysis/threads"
	"zpost/internal/read/faultlog"
)

// Moment says what the processor was running.
type Moment uint8

// The moments.
const (
	Untold Moment = iota
	InThread
	InInterrupt
	BeforeKernel
)

// Context is where a crash happened.
type Context struct {
	Moment Moment
	// Thread is the current one, which an interrupt has interrupted, or nil.
	Thread *Address
	// Exception is the number that a Cortex-M was handling, or 0.
	Exception int
	// Handlers holds those that are connected to its line.
	Handlers []irqs.Interrupt
}

// IRQ gives the interrupt's line, if that is known.
func (c Context) IRQ() (line int, known bool) {
	return c.Exception - firstLine, c.Exception >= firstLine
}

// Stack is the current thread's, or nil.
func (c Context) Stack() *threads.Stack {
	if c.Thread == nil || c.Thread.Kind != Thread {
		return nil
	}
	return c.Thread.Stack
}

func (e *Explainer) contextOf(c *Crash) (context Context) {
	if c.Thread != nil && *c.Thread != 0 {
		context.Thread = new(e.Address(*c.Thread))
	}
	exception, hasNumber := e.exceptionOf(c.Dump)
	context.Exception = exception
	switch {
	case e.isBeforeKernel(c.Dump):
		return Context{Moment: BeforeKernel}
	case exception != 0, c.InInterrupt, c.Assertion != nil && forbidsInterrupts(c.Assertion.Condition):
		context.Moment = InInterrupt
	case hasNumber, c.Thread != nil && c.Unsaved:
		context.Moment = InThread
	default:
		e.judgeByStack(c, &context)
	}
	if line, known := context.IRQ(); known {
		context.Handlers = e.handlersOf(line)
	}
	return context
}

func (e *Explainer) isBeforeKernel(d *faultlog.Dump) bool {
	if _, hasThreads := e.image.Symbol(mainThread); d.Thread == nil || !hasThreads {
		return false
	}
	holder, found := e.image.SymbolAt(*d.Thread)
	return *d.Thread == 0 || found && (holder.Name == bootThread || holder.Name == interruptStacks)
}

// judgeByStack is for the machines whose dump does not say whether an interrupt ran.
func (e *Explainer) judgeByStack(c *Crash, context *Context) {
	sp := c.SP()
	if sp == nil {
		return
	}
	on, own := e.stackAt(*sp-1), context.Stack()
	switch {
	case on != nil && on.Kind == threads.Interrupt:
		// A thread that has outgrown its stack can land there too.
		if own == nil || !e.mayReach(own, *sp) {
			context.Moment = InInterrupt
		} else if c.Overflow || !e.mayRunInInterrupt(c.Fault) {
			context.Moment = InThread
		}
	case own != nil && (on == own || e.mayReach(own, *sp)), on != nil && !c.Overflow:
		context.Moment = InThread
	}
}

func (e *Explainer) mayRunInInterrupt(a *Address) bool {
	contexts, err := calls.ContextsOf(e.build)
	return err != nil || a == nil || a.Function == nil || contexts.KindsOf(a.Function)&(calls.Interrupt|calls.Timer) != 0
}

func (e *Explainer) handlersOf(line int) []irqs.Interrupt {
	list, err := irqs.Of(e.build)
	if err != nil {
		return nil // the line is then shown without a handler
	}
	return slices.DeleteFunc(slices.Clone(list.Interrupts), func(i irqs.Interrupt) bool {
		return i.Status != irqs.Connected || i.IRQ == nil || *i.IRQ != int64(line)
	})
}
