package view

import (
	"fmt"
	"io"

	"zpost/internal/text/table"
)

// graphMaxDepth keeps a long chain from running off the screen, and its text linear in size.
const graphMaxDepth = 12

// WriteText draws the graph as a tree. Under each device stand those that need
// it, or for Requires those that it needs. Each device is expanded once.
func (g *DeviceGraph) WriteText(w io.Writer, style table.Style) error {
	t := graphTree{DeviceGraph: g, w: w, style: style, state: map[int]graphState{}, links: g.whole.Users}
	if g.Requires != nil {
		up := t
		up.state, up.links, up.upward = map[int]graphState{}, g.whole.Needs, true
		up.draw(*g.Requires, "requires")
	}
	switch {
	case g.Supports != nil:
		if g.Requires != nil {
			fmt.Fprintln(w)
		}
		t.draw(*g.Supports, "supports")
		return g.writeUsers(w, style)
	case g.Requires == nil:
		// Injected dependencies can form a cycle, which no root leads to.
		for _, rootsOnly := range []bool{true, false} {
			for _, d := range g.Devices {
				if t.state[d.Handle] == graphUnseen && (!rootsOnly || len(g.whole.Needs[d.Handle]) == 0) {
					t.draw(d.Handle, "")
				}
			}
		}
	}
	return nil
}

type graphState uint8

const (
	graphUnseen    graphState = iota
	graphPostponed            // too deep: it starts a tree of its own further down
	graphExpanded
)

type graphTree struct {
	*DeviceGraph
	w       io.Writer
	style   table.Style
	links   [][]int
	upward  bool // the links lead to what a device needs
	state   map[int]graphState
	pending []int
}

// draw writes the tree under root. A verb says what the branches mean.
func (t *graphTree) draw(root int, verb string) {
	switch {
	case verb == "":
	case t.Edges == nil:
		verb = " " + verb + " " + table.Unknown
	case len(t.links[root]) == 0:
		verb = " " + verb + " no device"
	default:
		verb = " " + verb + ":"
	}
	fmt.Fprintln(t.w, t.text(root)+verb)
	t.expand(root, "", 1)
	for ; len(t.pending) > 0; t.pending = t.pending[1:] {
		fmt.Fprintln(t.w, t.text(t.pending[0], "continued"))
		t.expand(t.pending[0], "", 1)
	}
}

func (t *graphTree) expand(handle int, indent string, depth int) {
	t.state[handle] = graphExpanded
	for i, next := range t.links[handle] {
		branch, trunk := treeBranch(i == len(t.links[handle])-1)
		var marks []string
		if t.upward && t.whole.OnlyInjected(handle, next) || !t.upward && t.whole.OnlyInjected(next, handle) {
			marks = append(marks, "injected")
		}
		leaf := len(t.links[next]) == 0
		if !leaf && t.state[next] == graphUnseen && depth == graphMaxDepth {
			t.state[next], t.pending = graphPostponed, append(t.pending, next)
		}
		switch {
		case leaf:
		case t.state[next] == graphExpanded:
			marks = append(marks, "see above")
		case t.state[next] == graphPostponed:
			marks = append(marks, "see below")
		}
		fmt.Fprintln(t.w, indent+branch+t.text(next, marks...))
		if t.state[next] == graphUnseen {
			t.expand(next, indent+trunk, depth+1)
		}
	}
}

func (t *graphTree) text(handle int, marks ...string) string {
	if used := t.useOf(handle).Used; used != nil && !*used {
		marks = append([]string{"unused"}, marks...)
	}
	if t.vertex(handle).Deferred {
		marks = append([]string{"deferred"}, marks...)
	}
	return treeLabel(t.style, t.whole.Device(handle).Title(), marks)
}
