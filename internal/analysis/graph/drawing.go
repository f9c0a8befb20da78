package graph

import (
	"fmt"
	"io"
	"strings"

	"zpost/internal/text/escape"
)

// WriteDOT writes the graph for Graphviz. An arrow runs from a device to one
// that it supports, as in Zephyr's dev_graph.dot, and so in the order of boot.
func (g *Graph) WriteDOT(w io.Writer) {
	fmt.Fprint(w, "digraph devices {\n\trankdir=LR\n\tnode [shape=box, fontname=\"Helvetica\", fontsize=11]\n")
	for _, d := range g.Devices {
		styles := "rounded"
		if d.Deferred {
			styles += ",dashed"
		}
		if g.isStart(d.Handle) {
			styles += ",bold"
		}
		fmt.Fprintf(w, "\td%d [label=\"%s\", style=\"%s\"]\n", d.Handle, d.caption(escape.DOT, `\n`), styles)
	}
	for _, e := range g.Edges {
		attributes := ""
		if e.Injected {
			attributes = " [style=dashed]"
		}
		fmt.Fprintf(w, "\td%d -> d%d%s\n", e.Requires, e.Device, attributes)
	}
	fmt.Fprintln(w, "}")
}

// WriteMermaid writes the drawing of WriteDOT as a Mermaid flowchart.
func (g *Graph) WriteMermaid(w io.Writer) {
	fmt.Fprintln(w, "flowchart LR")
	for _, d := range g.Devices {
		fmt.Fprintf(w, "    d%d(\"%s\")\n", d.Handle, d.caption(escape.Mermaid, "<br>"))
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
}

func (g *Graph) isStart(handle int) bool {
	return g.Requires != nil && *g.Requires == handle || g.Supports != nil && *g.Supports == handle
}

func (d *Device) caption(escaped func(string) string, lineBreak string) string {
	lines := d.label()
	for i, line := range lines {
		lines[i] = escaped(line)
	}
	return strings.Join(lines, lineBreak)
}
