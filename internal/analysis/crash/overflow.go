package crash

import (
	"slices"

	"zpost/internal/analysis/stacks"
	"zpost/internal/analysis/threads"
)

func (e *Explainer) overflow(c *Crash) Cause {
	// The kernel gives a damaged canary the same reason.
	if c.Fault.liesIn(isCanaryFailure) {
		return Cause{Kind: SmashedFrame}
	}
	blamed := c.Overflow || c.Fault.liesIn(is(sentinelCheck))
	candidates := e.stacksInUse(c)
	for _, s := range candidates {
		// A wild pointer can land below a stack too, so an access counts only with the kernel's word.
		var evidence []*uint64
		if s.Kind != threads.Interrupt || c.Register("psp") == nil {
			evidence = append(evidence, c.SP())
		}
		if blamed {
			evidence = append(evidence, c.Accessed)
		}
		for _, addr := range evidence {
			if addr != nil && e.mayReach(s, *addr) && e.boundOf(s) != nil {
				return Cause{Kind: StackOverflow, Stack: e.boundOf(s), Beyond: s.Usable.Addr - *addr}
			}
		}
	}
	switch own := c.Context.Stack(); {
	case !blamed:
		return Cause{}
	case own != nil && c.Fault.liesIn(is(sentinelCheck)): // it tests the thread's stack, also in an interrupt
		return Cause{Kind: StackOverflow, Stack: e.boundOf(own)}
	case len(candidates) == 1 && c.Context.Moment != Untold:
		return Cause{Kind: StackOverflow, Stack: e.boundOf(candidates[0])}
	}
	return Cause{Kind: StackOverflow}
}

// stacksInUse lists the stacks that the code may have been running on.
func (e *Explainer) stacksInUse(c *Crash) []*threads.Stack {
	own, moment := c.Context.Stack(), c.Context.Moment
	// Without logging the dump names no thread, but a switch tests the sentinel on the thread's own stack.
	if c.Thread == nil && moment == InThread && c.SP() != nil && c.Fault.liesIn(is(sentinelCheck)) {
		if on := e.stackAt(*c.SP()); on != nil {
			return []*threads.Stack{on}
		}
	}
	if own == nil && moment == Untold {
		return nil
	}
	// What a Cortex-M prints as the stack pointer is always the thread's.
	ofThread := moment == InThread || moment == Untold || c.Register("psp") != nil
	return slices.DeleteFunc(slices.Clone(e.stacks), func(s *threads.Stack) bool {
		if s.Kind == threads.Interrupt {
			return moment == InThread || moment == Untold && !c.Overflow
		}
		return own == nil || !ofThread || s != own && s.Owner != own
	})
}

// mayReach reports whether addr is past the end of a stack, by no more than its code can go.
// An address in a stack that the same thread also runs on is not.
func (e *Explainer) mayReach(s *threads.Stack, addr uint64) bool {
	// maxUnbounded stands in for the depth of code that has no complete bound.
	const maxUnbounded = 4096
	if s.Usable.Size == 0 || addr >= s.Usable.Addr {
		return false
	}
	on := e.stackAt(addr)
	if on != nil && on.Usable.Holds(addr) && (on.Owner == s || s.Owner == on || on.Kind == s.Kind && s.Kind == threads.Interrupt) {
		return false
	}
	bound := e.boundOf(s)
	if s.Object.Holds(addr) || bound == nil {
		return s.Object.Holds(addr)
	}
	beyond := s.Usable.Addr - addr
	return beyond+s.Usable.Size <= uint64(max(bound.Worst.Bytes, bound.Fatal.Bytes)) || !bound.Complete() && on == nil && beyond <= maxUnbounded
}

func (e *Explainer) boundOf(s *threads.Stack) *stacks.Bound {
	bounds, _ := stacks.Of(e.build) // without bounds, the overflow is told without its path
	if i := slices.IndexFunc(bounds, func(b *stacks.Bound) bool { return b.Stack == s }); i >= 0 {
		return bounds[i]
	}
	return nil
}
