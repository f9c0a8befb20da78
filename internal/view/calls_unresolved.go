package view

import (
	"io"
	"slices"
	"strings"

	"zpost/internal/firmware"
	"zpost/internal/text/convert"
	"zpost/internal/text/prose"
	"zpost/internal/text/table"
)

// UnresolvedCalls is the functions that were not analysed or have unresolved calls, with only those calls.
type UnresolvedCalls struct{ CallGraph }

// Unresolved lists what the graph leaves open.
func Unresolved(b *firmware.Build) (*UnresolvedCalls, error) {
	c, err := callsOpen(b)
	if err != nil {
		return nil, err
	}
	for i := range c.graph.Functions {
		row := c.function(&c.graph.Functions[i])
		row.Calls = slices.DeleteFunc(row.Calls, func(call callsSite) bool { return call.Targets != nil })
		for n := range row.Calls {
			row.Calls[n].Source = callsSource(c.graph, row.Calls[n].Site)
		}
		if len(row.Calls) > 0 || row.Unknown != nil {
			c.Functions = append(c.Functions, row)
		}
	}
	return &UnresolvedCalls{*c}, nil
}

// WriteText lists the calls, and then the functions that were not analysed.
func (c *UnresolvedCalls) WriteText(w io.Writer, style table.Style) error {
	s, count := &table.Sheet{}, 0
	for _, f := range c.Functions {
		count += len(f.Calls)
	}
	if count == 0 {
		s.Heading("No call is unresolved")
	} else {
		s.Heading(prose.Count(count, "unresolved call"))
	}
	for _, f := range c.Functions {
		s.Add(callsTitle(c.graph.At(f.Address)), convert.Each(f.Calls, c.describe)...)
	}
	failed := slices.DeleteFunc(slices.Clone(c.Functions), func(f callsFunction) bool { return f.Unknown == nil })
	if len(failed) > 0 {
		s.Heading("Not analysed")
	}
	for _, f := range failed {
		s.Add(callsTitle(c.graph.At(f.Address)), *f.Unknown)
	}
	return s.WriteText(w, style)
}

// describe gives the place of a call, and what is known of it.
func (c *UnresolvedCalls) describe(call callsSite) string {
	var facts []string
	if len(call.Source) > 1 {
		facts = append(facts, "in the inlined "+call.Source[len(call.Source)-1].Function)
	}
	if len(call.Through) > 0 {
		facts = append(facts, "through "+prose.List(call.Through, "or", 3))
	}
	if len(call.KnownTargets) > 0 {
		facts = append(facts, prose.Count(len(call.KnownTargets), "target")+" known")
	}
	if len(facts) == 0 {
		return c.placeOf(call.Site).String()
	}
	return c.placeOf(call.Site).String() + " (" + strings.Join(facts, ", ") + ")"
}
