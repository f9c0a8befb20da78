package graph

import (
	"fmt"
	"io"
	"strings"

	"zpost/internal/text/escape"
	"zpost/internal/text/table"
)

// maxDepth keeps a long chain from running off the screen, and its text linear in size.
const maxDepth = 12

// WriteTree draws the graph for a terminal. Under each device stand those that
// need it, or for Requires those that it needs. Each device is expanded once.
func (g *Graph) WriteTree(w io.Writer, style table.Style) {
	if g.Requires != nil {
		g.newTree(w, style, g.needs).draw(*g.Requires, "requires")
	}
	if g.Requires != nil && g.Supports != nil {
		fmt.Fprintln(w)
	}
	if g.Supports != nil {
		g.newTree(w, style, g.users).draw(*g.Supports, "supports")
	}
	if g.Requires != nil || g.Supports != nil {
		return
	}
	t := g.newTree(w, style, g.users)
	for _, d := range g.Devices {
		if len(g.needs[d.Handle]) == 0 {
			t.draw(d.Handle, "")
		}
	}
	// Injected dependencies can form a cycle, which no root leads to.
	for _, d := range g.Devices {
		if t.state[d.Handle] == unseen {
			t.draw(d.Handle, "")
		}
	}
}

type state uint8

const (
	unseen    state = iota
	postponed       // too deep: it starts a tree of its own further down
	expanded
)

type tree struct {
	*Graph
	w       io.Writer
	style   table.Style
	links   [][]link
	state   []state
	pending []int
}

func (g *Graph) newTree(w io.Writer, style table.Style, links [][]link) *tree {
	return &tree{Graph: g, w: w, style: style, links: links, state: make([]state, len(links))}
}

// draw writes the tree under root. A verb says what the branches mean.
func (t *tree) draw(root int, verb string) {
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

func (t *tree) expand(handle int, indent string, depth int) {
	t.state[handle] = expanded
	for i, next := range t.links[handle] {
		branch, trunk := "├─ ", "│  "
		if i == len(t.links[handle])-1 {
			branch, trunk = "└─ ", "   "
		}
		var marks []string
		if next.injected {
			marks = append(marks, "injected")
		}
		leaf := len(t.links[next.handle]) == 0
		if !leaf && t.state[next.handle] == unseen && depth == maxDepth {
			t.state[next.handle], t.pending = postponed, append(t.pending, next.handle)
		}
		switch {
		case leaf:
		case t.state[next.handle] == expanded:
			marks = append(marks, "see above")
		case t.state[next.handle] == postponed:
			marks = append(marks, "see below")
		}
		fmt.Fprintln(t.w, indent+branch+t.text(next.handle, marks...))
		if t.state[next.handle] == unseen {
			t.expand(next.handle, indent+trunk, depth+1)
		}
	}
}

func (t *tree) text(handle int, marks ...string) string {
	d := &t.byHandle[handle]
	label := d.label()
	text := escape.Terminal(label[0])
	if len(label) > 1 {
		text += ` "` + escape.Terminal(label[1]) + `"`
	}
	if d.Deferred {
		marks = append([]string{"deferred"}, marks...)
	}
	if len(marks) > 0 {
		text += " " + t.style.Paint("2", "("+strings.Join(marks, ", ")+")")
	}
	return text
}
