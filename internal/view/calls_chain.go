package view

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
	"zpost/internal/text/escape"
	"zpost/internal/text/prose"
	"zpost/internal/text/table"
)

// CallChain is the way from one function to another.
type CallChain struct {
	CallGraph
	// Chain is nil if there is none.
	Chain []callsLink `json:"chain"`

	from, to string
	end      *calls.Function
}

type callsLink struct {
	Caller string    `json:"caller"`
	Callee string    `json:"callee"`
	Call   callsSite `json:"call"`
}

// Chain finds a shortest chain of calls between the functions that a user means by two names.
func Chain(b *firmware.Build, from, to string) (*CallChain, error) {
	whole, err := callsOpen(b)
	if err != nil {
		return nil, err
	}
	c := &CallChain{CallGraph: *whole, from: from, to: to}
	starts, err := c.graph.Find(from)
	if err != nil {
		return nil, err
	}
	ends, err := c.graph.Find(to)
	if err != nil {
		return nil, err
	}
	var passed []*calls.Function
	for _, hop := range c.graph.Route(starts, ends) {
		link := callsLink{callsTitle(hop.Site.Caller), callsTitle(hop.Callee), callsSiteOf(hop.Site)}
		link.Call.Source = callsSource(c.graph, hop.Site.Site)
		c.Chain, passed = append(c.Chain, link), append(passed, hop.Site.Caller, hop.Callee)
		c.end = hop.Callee
	}
	c.show(passed)
	if open := c.graph.OpenEnds(starts); c.Chain == nil && open > 0 {
		c.Unknown = append(c.Unknown, fmt.Sprintf("%s reaches %s where the graph is not known; --unresolved lists them", from, prose.Count(open, "place")))
	}
	return c, nil
}

// WriteText has a line for each function, also for an inlined one, with the place where it calls the next.
func (c *CallChain) WriteText(w io.Writer, style table.Style) error {
	if c.Chain == nil {
		_, err := fmt.Fprintln(w, escape.Terminal("No known chain of calls leads from "+c.from+" to "+c.to))
		return err
	}
	s, verb := &table.Sheet{}, " reaches "
	if slices.ContainsFunc(c.Chain, func(l callsLink) bool { return l.Call.site.Bound != calls.Constant }) {
		verb = " may reach "
	}
	s.Heading(c.from + verb + c.to + " in " + prose.Count(len(c.Chain), "call"))
	for _, link := range c.Chain {
		s.Add(link.Caller, c.placeAt(link.Call.Site))
		for _, frame := range link.Call.Source[min(1, len(link.Call.Source)):] {
			s.Add("  "+frame.Function+" (inlined)", frame.text())
		}
		if site := link.Call.site; site.Bound != calls.Constant {
			s.Add("", "may call"+callsMeans(site)+callsAmong(site))
		}
	}
	s.Add(callsTitle(c.end), c.placeAt(c.end.Addr))
	return s.WriteText(w, style)
}

func callsAmong(site *calls.Site) string {
	switch {
	case site.Bound == calls.Unresolved:
		return " (unresolved)"
	case len(site.Targets) > 1:
		return fmt.Sprintf(" (one of %d targets)", len(site.Targets))
	}
	return ""
}

// placeAt is the line of an instruction in its real function, or else its address.
func (c *CallGraph) placeAt(addr uint64) string {
	return cmp.Or(c.graph.PlaceOf(addr).String(), fmt.Sprintf("%#x", addr))
}
