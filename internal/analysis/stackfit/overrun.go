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
}

// OverrunOf leaves out the rest of the path, as no branch there has a say. It
// reports false if certain calls stay within the stack.
func OverrunOf(b *firmware.Build, fit Fit) (o Overrun, found bool) {
	if fit.Verdict != TooSmall || fit.Certain.Bytes <= fit.Size {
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
	return o, true
}

// isConditional reports whether a step's function can succeed without its call.
// The kernel's call of an entry or a handler is what that function was registered for.
func isConditional(g *calls.Graph, step stacks.Step) bool {
	i := slices.IndexFunc(step.Function.Sites, func(site calls.Site) bool { return site.Site == step.At })
	if i < 0 || calls.Dispatches(&step.Function.Sites[i]) != 0 {
		return false
	}
	run := g.Program.Run(step.Function.Function, &code.World{})
	call := run.CallAt(step.At)
	return run.Err != nil || call == nil || run.LikelihoodOf(call) <= code.Sometimes
}
