package query

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/text/escape"
)

// Filter picks nodes. A node must match one value of each list that is not empty.
type Filter struct {
	Compatibles []string
	Statuses    []string
	Buses       []string // types of bus, or names of controllers
}

// Select returns the nodes that pass a filter, in dependency order, and an
// error for each value of the filter that no node has at all.
func Select(tree *dt.Tree, filter Filter) (nodes []*dt.Node, unmatched []error, err error) {
	if _, err := tree.Root.Details(); err != nil {
		return nil, nil, err
	}
	nodes = slices.Clone(tree.Nodes)
	keep := func(what string, wanted []string, valuesOf func(*dt.Node) []string) {
		if len(wanted) == 0 {
			return
		}
		having, spellings := map[string][]*dt.Node{}, map[string]string{} // by identifier
		for _, n := range tree.Nodes {
			for _, value := range valuesOf(n) {
				identifier := escape.MacroName(value)
				having[identifier], spellings[identifier] = append(having[identifier], n), value
			}
		}
		passes := map[*dt.Node]bool{}
		for _, value := range wanted {
			switch {
			case having[escape.MacroName(value)] != nil:
			case what == "status": // there are few, and a wrong one is seldom a slip of the finger
				known := strings.Join(slices.Sorted(maps.Values(spellings)), ", ")
				unmatched = append(unmatched, fmt.Errorf("no node has the status %.200q; this tree has %s", value, known))
			default:
				unmatched = append(unmatched, noSuchName("no node has the "+what, value, slices.Collect(maps.Values(spellings))))
			}
			for _, n := range having[escape.MacroName(value)] {
				passes[n] = true
			}
		}
		nodes = slices.DeleteFunc(nodes, func(n *dt.Node) bool { return !passes[n] })
	}
	keep("compatible", filter.Compatibles, func(n *dt.Node) []string { return n.Compatibles })
	keep("status", filter.Statuses, func(n *dt.Node) []string { return []string{n.Status} })

	buses := slices.Clone(filter.Buses)
	for i, name := range buses {
		// A board may use a type of bus as a label too; the type then wins.
		isOn := func(n *dt.Node) bool { return slices.Contains(busesOf(n), name) }
		if controller := Find(tree, name); controller != nil && !slices.ContainsFunc(tree.Nodes, isOn) {
			buses[i] = controller.Path
		}
	}
	keep("bus", buses, busesOf)
	return nodes, unmatched, nil
}

// busesOf returns the types of a node's bus, and the path of its controller.
func busesOf(n *dt.Node) []string {
	d, _ := n.Details()
	if d.Bus == nil {
		return d.OnBuses
	}
	return append(slices.Clip(d.OnBuses), d.Bus.Path)
}
