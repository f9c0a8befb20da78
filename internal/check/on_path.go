package check

import (
	"slices"

	"zpost/internal/analysis/crash"
	"zpost/internal/files/source"
)

// OnPathOf keeps the findings that are about the path of a crash, or about the stack that it ran on.
func OnPathOf(c *crash.Crash, findings []Finding) []Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return !f.liesOn(c) })
}

func (f Finding) liesOn(c *crash.Crash) bool {
	switch cause := c.Cause; {
	case f.Stack != "" && cause.Stack != nil:
		return f.Stack == cause.Stack.Name
	case f.Stack != "":
		return c.Context.Stack() != nil && f.Stack == c.Context.Stack().Name
	case cause.Kind == crash.NullOperation && len(f.Devices) > 0 && !slices.Contains(f.Devices, cause.Device.Handle):
		return false // a helper's line is on the path of every device that it is given
	}
	passes := func(p source.Place) bool {
		return p.Line != 0 && slices.ContainsFunc(c.Path, func(other source.Place) bool { return other.File == p.File && other.Line == p.Line })
	}
	// A crash that passes the line to fix may show no more of the chain.
	return len(f.Chain) > 0 && (passes(f.Location) || !slices.ContainsFunc(f.Chain, func(step ChainStep) bool { return !passes(step.Place) }))
}
