package dtreport

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/dt/query"
	"zpost/internal/text/document"
	"zpost/internal/text/escape"
	"zpost/internal/text/suggest"
	"zpost/internal/text/table"
)

// Filter picks nodes. A node must match one value of each list that is not empty.
type Filter struct {
	Compatibles []string
	Statuses    []string
	Buses       []string // types of bus, or names of controllers
}

// NodeList is the result of "zpost dt list".
type NodeList struct {
	Schema  int          `json:"schema"`
	Nodes   []ListedNode `json:"nodes"`
	Unknown []string     `json:"unknown"`

	// Hints explain filter values that match no node at all.
	Hints []string `json:"-"`
}

// ListedNode is one row of a NodeList.
type ListedNode struct {
	Path          string     `json:"path"`
	Ordinal       *int       `json:"ordinal"`
	Labels        []string   `json:"labels"`
	Compatibles   []string   `json:"compatibles"`
	Status        string     `json:"status"`
	Buses         []string   `json:"buses"`
	BusController *string    `json:"bus_controller"`
	HasDevice     *bool      `json:"has_device"`
	Device        *dt.Device `json:"device"`
}

// criterion is one list of a Filter. It notes all values that the tree has.
type criterion struct {
	name   string
	wanted []string
	seen   map[string]string // by identifier
}

func (c criterion) accepts(values ...string) bool {
	accepted := len(c.wanted) == 0
	for _, value := range values {
		identifier := escape.MacroName(value)
		c.seen[identifier] = value
		accepted = accepted || slices.ContainsFunc(c.wanted, func(w string) bool { return escape.MacroName(w) == identifier })
	}
	return accepted
}

func (c criterion) hints() []string {
	var hints []string
	for _, wanted := range c.wanted {
		if _, ok := c.seen[escape.MacroName(wanted)]; ok {
			continue
		}
		hint := fmt.Sprintf("no node has the %s %q", c.name, wanted)
		if nearest := suggest.Nearest(wanted, slices.Collect(maps.Values(c.seen)), 3); len(nearest) > 0 {
			hint += "; nearest: " + strings.Join(nearest, ", ")
		}
		hints = append(hints, hint)
	}
	return hints
}

// List returns the nodes that pass a filter, in dependency order. Devices may
// be nil, for the reasons in unknown.
func List(tree *dt.Tree, filter Filter, devices []dt.Device, unknown []string) (*NodeList, error) {
	compatible := criterion{"compatible", filter.Compatibles, map[string]string{}}
	status := criterion{"status", filter.Statuses, map[string]string{}}
	bus := criterion{"bus", nil, map[string]string{}}
	types := busTypes(tree)
	for _, name := range filter.Buses {
		if controller := query.Find(tree, name); controller != nil && !types[name] {
			name = controller.Path
		}
		bus.wanted = append(bus.wanted, name)
	}

	list := &NodeList{Schema: document.Schema, Nodes: []ListedNode{}, Unknown: unknown}
	byNode := dt.DevicesByNode(devices)
	for _, n := range tree.Nodes {
		d, err := n.Details()
		if err != nil {
			return nil, err
		}
		row := ListedNode{
			Path: n.Path, Labels: document.List(n.Labels), Compatibles: document.List(n.Compatibles),
			Status: n.Status, Buses: document.List(d.OnBuses), Device: byNode[n.Path],
		}
		buses := d.OnBuses
		if d.Bus != nil {
			row.BusController, buses = &d.Bus.Path, append(slices.Clip(buses), d.Bus.Path)
		}
		if n.Ordinal >= 0 {
			row.Ordinal = &n.Ordinal
		}
		if devices != nil {
			row.HasDevice = new(row.Device != nil)
		}
		// Each criterion has to see each node, for its hints.
		if !slices.Contains([]bool{compatible.accepts(n.Compatibles...), status.accepts(n.Status), bus.accepts(buses...)}, false) {
			list.Nodes = append(list.Nodes, row)
		}
	}
	list.Hints = slices.Concat(compatible.hints(), status.hints(), bus.hints())
	return list, nil
}

// busTypes returns the types of bus that nodes are on. A board may also use one as a label.
func busTypes(tree *dt.Tree) map[string]bool {
	types := map[string]bool{}
	for _, n := range tree.Nodes {
		if d, err := n.Details(); err == nil {
			for _, bus := range d.OnBuses {
				types[bus] = true
			}
		}
	}
	return types
}

// Table lays the list out for people.
func (l *NodeList) Table() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "Ord", Right: true}, {Title: "Node", Wrap: true}, {Title: "Labels", Under: true},
		{Title: "Compatible", Wrap: true}, {Title: "Status"}, {Title: "Bus", Wrap: true}, {Title: "Device", Right: true},
	}}
	for _, n := range l.Nodes {
		ordinal, device := table.Unknown, ""
		if n.Ordinal != nil {
			ordinal = strconv.Itoa(*n.Ordinal)
		}
		if n.HasDevice == nil {
			device = table.Unknown
		} else if n.Device != nil {
			device = strconv.Itoa(n.Device.Handle)
		}
		t.Add(ordinal, n.Path, strings.Join(n.Labels, " "), strings.Join(n.Compatibles, " "), n.Status, strings.Join(n.Buses, " "), device)
	}
	return t
}
