package stackfit

import (
	"cmp"
	"slices"

	"zpost/internal/analysis/calls"
	"zpost/internal/analysis/stacks"
	"zpost/internal/code"
	"zpost/internal/firmware"
)

// Overrun is the start of a path of certain calls, up to the frame that does not fit.
type Overrun struct {
	// Chain ends at the start of the function with that frame.
	Chain calls.Chain
	// Largest is the step with the largest frame of a function.
	Largest stacks.Step
	// BranchesInLibrary is set if the chain takes a branch outside the application's
	// own file. That may be a deep one that a run seldom takes.
	BranchesInLibrary bool
}

// Overflows reports whether a path of certain calls outgrows the stack, however lucky its thread is.
func (f Fit) Overflows() bool { return f.Verdict == TooSmall && f.Certain.Bytes > f.Size+int(f.Slack) }

// OverrunOf leaves out the rest of the path, as no branch there has a say. It
// reports false if certain calls stay within the stack.
func OverrunOf(b *firmware.Build, fit Fit) (o Overrun, found bool) {
	if !fit.Overflows() {
		return o, false
	}
	g, _ := calls.Of(b) // the path is from it
	used := 0
	for _, step := range fit.Certain.Steps {
		if used > fit.Size && len(o.Chain) > 0 {
			break
		}
		if used += step.Frame; step.Function == nil {
			continue
		}
		o.Chain = append(o.Chain, calls.Link{In: step.Function, At: cmp.Or(step.At, step.Function.Addr), Conditional: isConditional(g, step)})
		if step.Frame >= o.Largest.Frame {
			o.Largest = step
		}
	}
	if len(o.Chain) == 0 {
		return o, false
	}
	last := &o.Chain[len(o.Chain)-1]
	last.At, last.Conditional = last.In.Addr, false
	o.BranchesInLibrary = branchesInLibrary(b, g, o.Chain)
	return o, true
}

// branchesInLibrary takes the first of the user's files, after the kernel has handed over, for the application.
func branchesInLibrary(b *firmware.Build, g *calls.Graph, chain calls.Chain) bool {
	own := ""
	for _, link := range chain {
		place := g.PlaceOf(link.At)
		if own == "" && !b.InSDK(place) {
			own = place.File
		}
		if link.Conditional && (own == "" || place.File != own) {
			return true
		}
		if dispatches(link.In, link.At) {
			own = ""
		}
	}
	return false
}

// dispatches reports the kernel's call of an entry or a handler.
func dispatches(f *calls.Function, at uint64) bool {
	return slices.ContainsFunc(f.Sites, func(site calls.Site) bool { return site.Site == at && calls.Dispatches(&site) != 0 })
}

// isConditional reports whether a step's function can succeed without its call.
// An entry or a handler is called sooner or later, as it was registered for that.
func isConditional(g *calls.Graph, step stacks.Step) bool {
	if step.At == 0 || dispatches(step.Function, step.At) {
		return false
	}
	run := g.Program.Run(step.Function.Function, &code.World{})
	call := run.CallAt(step.At)
	return run.Err != nil || call == nil || run.LikelihoodOf(call) <= code.Sometimes
}
