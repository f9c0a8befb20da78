package view

import (
	"fmt"
	"io"
	"slices"

	"zpost/internal/analysis/graph"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
	"zpost/internal/text/document"
	"zpost/internal/text/escape"
)

// DeviceGraph has the shape of schemas/graph.schema.json.
type DeviceGraph struct {
	Schema int `json:"schema"`
	// Requires and Supports are the handles that the graph was followed from.
	Requires *int          `json:"requires"`
	Supports *int          `json:"supports"`
	Devices  []graphVertex `json:"devices"`
	// Edges is nil if the dependencies are unknown.
	Edges []graphEdge `json:"edges"`
	Unknowns

	whole *graph.Graph
}

type graphVertex struct {
	deviceRef
	Node     *string `json:"node"`
	Deferred bool    `json:"deferred"`
	*deviceUse
}

type graphEdge struct {
	Device   int  `json:"device"`
	Requires int  `json:"requires"`
	Injected bool `json:"injected"`
}

// Graph draws the dependencies of a build. With the name of a device in requires,
// it is only that device and all it needs; with one in supports, all that need it.
func Graph(b *firmware.Build, requires, supports string) (*DeviceGraph, error) {
	whole, err := graph.Of(b)
	if err != nil {
		return nil, err
	}
	g := &DeviceGraph{Schema: document.Schema, Edges: []graphEdge{}, Unknowns: noUnknowns(), whole: whole}
	if g.Requires, err = graphStart(b, requires); err != nil {
		return nil, err
	}
	if g.Supports, err = graphStart(b, supports); err != nil {
		return nil, err
	}
	shown := whole.Chain(document.OrZero(g.Requires), document.OrZero(g.Supports))
	g.Devices = convert.Each(shown, g.vertex)
	for _, handle := range shown {
		for _, needed := range whole.Needs[handle] {
			if _, isShown := slices.BinarySearch(shown, needed); isShown {
				g.Edges = append(g.Edges, graphEdge{handle, needed, whole.OnlyInjected(handle, needed)})
			}
		}
	}
	if err := b.WhyNoLists(); err != nil {
		g.Edges = nil
		g.note(b, "dependencies are", err)
	}
	return g, nil
}

func graphStart(b *firmware.Build, name string) (handle *int, err error) {
	if name == "" {
		return nil, nil
	}
	d, err := b.FindDevice(name)
	if err != nil {
		return nil, err
	}
	return &d.Handle, nil
}

func (g *DeviceGraph) vertex(handle int) graphVertex {
	d := g.whole.Device(handle)
	return graphVertex{deviceRefOf(d), nodePath(d), d.Init != nil && d.Init.Deferred, nil}
}

func (g *DeviceGraph) isStart(handle int) bool {
	return handle == document.OrZero(g.Requires) || handle == document.OrZero(g.Supports)
}

// Notes implements [Noted].
func (g *DeviceGraph) Notes() []string { return devicesNote(len(g.Devices), g.Unknown) }

// Writers has the drawings. An arrow runs from a device to one that it supports,
// as in Zephyr's dev_graph.dot, and so in the order of boot.
func (g *DeviceGraph) Writers() Writers { return Writers{DOT: g.writeDOT, Mermaid: g.writeMermaid} }

func (g *DeviceGraph) writeDOT(w io.Writer) error {
	fmt.Fprint(w, "digraph devices {\n\trankdir=LR\n\tnode [shape=box, fontname=\"Helvetica\", fontsize=11]\n")
	for _, d := range g.Devices {
		styles := "rounded"
		if d.Deferred {
			styles += ",dashed"
		}
		if g.isStart(d.Handle) {
			styles += ",bold"
		}
		fmt.Fprintf(w, "\td%d [label=\"%s\", style=\"%s\"]\n", d.Handle, escape.DOT(d.device.Title()), styles)
	}
	for _, e := range g.Edges {
		attributes := ""
		if e.Injected {
			attributes = " [style=dashed]"
		}
		fmt.Fprintf(w, "\td%d -> d%d%s\n", e.Requires, e.Device, attributes)
	}
	_, err := fmt.Fprintln(w, "}")
	return err
}

func (g *DeviceGraph) writeMermaid(w io.Writer) error {
	_, err := fmt.Fprintln(w, "flowchart LR")
	for _, d := range g.Devices {
		fmt.Fprintf(w, "    d%d(\"%s\")\n", d.Handle, escape.Mermaid(d.device.Title()))
		if d.Deferred {
			fmt.Fprintf(w, "    style d%d stroke-dasharray: 4 4\n", d.Handle)
		}
		if g.isStart(d.Handle) {
			fmt.Fprintf(w, "    style d%d stroke-width: 3px\n", d.Handle)
		}
	}
	for _, e := range g.Edges {
		arrow := "-->"
		if e.Injected {
			arrow = "-.->"
		}
		fmt.Fprintf(w, "    d%d %s d%d\n", e.Requires, arrow, e.Device)
	}
	return err
}
