package view

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
	"zpost/internal/text/prose"
	"zpost/internal/text/table"
)

// callsMaxNames is how many contexts of a kind, or targets of a call, the text names.
const callsMaxNames = 8

// FunctionCalls is the part of the graph around the functions of one name.
type FunctionCalls struct {
	CallGraph
	Selected []uint64 `json:"selected"`

	selected []*calls.Function
	depth    int
}

// FunctionNames lists the names that [CallsOf] takes.
func FunctionNames(b *firmware.Build) []string { return calls.FunctionNames(b.AtFullLink()) }

// CallsOf gives the contexts of the function that a user means by name, and its callers and callees to a depth.
func CallsOf(b *firmware.Build, name string, depth int) (*FunctionCalls, error) {
	whole, err := callsOpen(b)
	if err != nil {
		return nil, err
	}
	c := &FunctionCalls{CallGraph: *whole, depth: depth}
	if c.selected, err = c.graph.Find(name); err != nil {
		return nil, err
	}
	c.Selected = convert.Each(c.selected, func(f *calls.Function) uint64 { return f.Addr })
	reaching := map[calls.Context]bool{}
	for _, f := range c.selected {
		for _, context := range c.contexts.Reaching(f) {
			reaching[context] = true
		}
	}
	for _, context := range c.contexts.All {
		if reaching[context] {
			c.Contexts = append(c.Contexts, c.context(context))
		}
	}
	c.show(c.graph.Around(c.selected, depth))
	return c, nil
}

// show adds functions with the source lines of their calls.
func (c *CallGraph) show(functions []*calls.Function) {
	functions = slices.SortedFunc(slices.Values(functions), func(a, b *calls.Function) int { return cmp.Compare(a.Addr, b.Addr) })
	for _, f := range slices.Compact(functions) {
		row := c.function(f)
		for i := range row.Calls {
			row.Calls[i].Source = callsSource(c.graph, row.Calls[i].Site)
		}
		c.Functions = append(c.Functions, row)
	}
}

func callsSource(g *calls.Graph, addr uint64) []callsFrame {
	return convert.Each(g.Frames(addr), func(f calls.Frame) callsFrame { return callsFrame{f.Function, PlaceOf(f.Place)} })
}

// WriteText gives each function a sheet and two trees.
func (c *FunctionCalls) WriteText(w io.Writer, style table.Style) error {
	for i, f := range c.selected {
		if i > 0 {
			fmt.Fprintln(w)
		}
		if err := c.sheet(f).WriteText(w, style); err != nil {
			return err
		}
		t := callsTree{CallGraph: &c.CallGraph, w: w, style: style, depth: c.depth}
		t.draw("Callers", f, t.callers)
		t.draw("Callees", f, t.callees)
	}
	return nil
}

func (c *FunctionCalls) sheet(f *calls.Function) *table.Sheet {
	s, row := &table.Sheet{}, c.function(f)
	s.Heading(callsTitle(f))
	if f.Name != callsTitle(f) {
		s.Add("Symbol", f.Name)
	}
	s.Add("Source", cmp.Or(c.graph.PlaceOf(f.Addr).String(), f.File, table.Unknown))
	s.Add("Code", fmt.Sprintf("%s at %#x", prose.Count(f.Size, "byte"), f.Addr))
	switch {
	case row.Unknown != nil:
		s.Add("Not analysed", *row.Unknown)
	case row.Frame == nil:
		s.Add("Frame", "varies")
	default:
		s.Add("Frame", prose.Count(*row.Frame, "byte"))
	}
	contexts := convert.Each(c.contexts.Reaching(f), c.context)
	if len(contexts) == 0 {
		s.Heading("No known context reaches it")
		return s
	}
	s.Heading("Contexts that may reach it")
	for _, k := range callsKinds() {
		if names := callsContextNames(callsOfKind(contexts, k)); len(names) > 0 {
			s.Add(k.plural, prose.List(names, "and", callsMaxNames))
		}
	}
	return s
}

// callsContextNames names each entry once, however many devices or lines it serves.
func callsContextNames(contexts []callsContext) []string {
	var entries []callsContext
	details := map[uint64]map[string]bool{}
	for _, context := range contexts {
		if details[context.Address] == nil {
			details[context.Address], entries = map[string]bool{}, append(entries, context)
		}
		if context.IRQ != nil {
			details[context.Address]["IRQ "+*context.IRQ] = true
		} else if context.Level != nil {
			details[context.Address][*context.Level] = true
		}
	}
	return convert.Each(entries, func(context callsContext) string {
		all := slices.Sorted(maps.Keys(details[context.Address]))
		switch {
		case len(all) == 0:
			return context.Function
		case len(all) > 2 && context.IRQ != nil:
			all = []string{prose.Count(len(all), "IRQ")}
		}
		return context.Function + " (" + strings.Join(all, ", ") + ")"
	})
}
