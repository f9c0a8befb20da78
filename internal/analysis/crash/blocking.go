package crash

import (
	"slices"

	"zpost/internal/analysis/calls"
	"zpost/internal/digraph"
)

func (e *Explainer) blockingCall(c *Crash) Cause {
	if c.Context.Moment != InInterrupt && c.Context.Moment != BeforeKernel {
		return Cause{}
	}
	known, _ := calls.BlockingCalls(e.build) // those that were found are still right, and check tells of the rest
	if c.Context.Moment == BeforeKernel {
		return e.blockedBeforeKernel(c, known)
	}
	return blockedInInterrupt(c, known)
}

// blockedBeforeKernel needs a fault in the switch of threads, or below a call that is known to wait.
func (e *Explainer) blockedBeforeKernel(c *Crash, known []calls.BlockingCall) (cause Cause) {
	switching := c.Fault.liesIn(switchesThreads)
	for _, call := range known {
		if call.Root.Kind != calls.Init || !switching && !c.runs(is(call.Callee)) && !e.liesBelow(c, call) {
			continue
		}
		cause.Suspects = append(cause.Suspects, call)
		// They come in the order that they run, and the boot does not get past one that is always made.
		if !slices.ContainsFunc(call.Chain, func(l calls.Link) bool { return l.Conditional }) {
			break
		}
	}
	if switching || len(cause.Suspects) > 0 {
		cause.Kind, cause.Callee = BlockingBeforeKernel, commonCallee(cause.Suspects)
	}
	return cause
}

// liesBelow reports whether certain calls lead from a blocking one to both the fault and its caller.
// It leaves out those that never return, as a fatal error leads to much that is used elsewhere.
func (e *Explainer) liesBelow(c *Crash, call calls.BlockingCall) bool {
	last := call.Chain[len(call.Chain)-1]
	site := last.In.SiteAt(last.At)
	if site == nil || site.Callee == nil || c.Fault == nil || c.Fault.Kind != Code || c.Caller == nil || !c.Caller.AfterCall {
		return false
	}
	below := digraph.From(e.graph.At(site.Callee.Addr), func(f *calls.Function) (callees []*calls.Function) {
		for i := range f.Sites {
			if s := &f.Sites[i]; s.Bound == calls.Constant && s.Callee != nil && e.graph.Program.Returns(s.Callee) {
				callees = append(callees, e.graph.Callees(s)...)
			}
		}
		return callees
	})
	return below.Reaches(c.Fault.Function) && below.Reaches(c.Caller.Function)
}

// blockedInInterrupt needs the kernel's assertion, or a fault in the very function that the handler must not call.
func blockedInInterrupt(c *Crash, known []calls.BlockingCall) (cause Cause) {
	asserted := c.Assertion != nil && forbidsInterrupts(c.Assertion.Condition)
	if c.Assertion != nil && !asserted {
		return cause
	}
	for _, call := range known {
		if c.Context.mayRun(call.Root) && c.runs(is(call.Callee)) {
			cause.Suspects = append(cause.Suspects, call)
		}
	}
	if !asserted && len(cause.Suspects) == 0 {
		return Cause{}
	}
	cause.Kind, cause.Callee = BlockingInInterrupt, commonCallee(cause.Suspects)
	if cause.Callee == "" && c.Fault.liesIn(is(assertionEnd)) && c.Caller != nil && c.Caller.AfterCall {
		cause.Callee = calls.Frame{Function: c.Caller.Name}.Name()
	}
	return cause
}

// mayRun rules out the handlers of other lines. A timer or a callback can run from any.
func (c Context) mayRun(root calls.Context) bool {
	if root.Kind == calls.Init {
		return false
	}
	line, _ := c.IRQ()
	return c.Exception < sysTick || root.Line == nil || root.Line.IRQ == nil || len(root.Line.Lines) > 1 || *root.Line.IRQ == int64(line)
}

func commonCallee(suspects []calls.BlockingCall) string {
	if len(suspects) == 0 || slices.ContainsFunc(suspects, func(s calls.BlockingCall) bool { return s.Callee != suspects[0].Callee }) {
		return ""
	}
	return suspects[0].Callee
}
