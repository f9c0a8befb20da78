// Package layered draws a dependency graph from left to right: each vertex lies
// to the right of those that it needs. It knows sizes and places, and nothing of
// devices or of SVG.
//
// A bus with a hundred children would make one endless column, so vertices that
// need the same things, and that nothing needs, share a box and its edges.
package layered

import (
	"fmt"
	"slices"
)

const (
	// VertexHeight is the height of every vertex.
	VertexHeight = 24
	// PageWidth is the width that boxes spread out to.
	PageWidth = 1240

	minLayerGap   = 52
	maxLayerGap   = 130
	vertexGap     = 10
	cellGap       = 4
	boxPadding    = 8
	captionHeight = 20
	margin        = 4

	minBoxed = 5  // fewer vertices than this are drawn one by one
	minGrid  = 12 // fewer than this stand in one column
)

// Vertex is one thing to draw.
type Vertex struct {
	// Name orders the members of a box.
	Name  string
	Width int
	// Needs holds indices of other vertices, in rising order.
	Needs []int
}

// Point is a place in the drawing.
type Point struct{ X, Y int }

// Rect is an area of the drawing.
type Rect struct{ X, Y, Width, Height int }

// Box surrounds vertices that have the same needs. Its top has room for a caption.
type Box struct {
	Rect
	Members []int
}

// Edge leads from a vertex to one that needs it, or to a box of those.
type Edge struct {
	From int
	To   []int
	// Points are joined by level lines and by curves that start and end level.
	Points []Point
}

// Drawing is a laid-out graph.
type Drawing struct {
	Width, Height int
	Vertices      []Rect
	Boxes         []Box
	Edges         []Edge
}

// item is what takes up a place in a layer: a vertex, a box, or the lane in
// which a vertex's long edges cross the layer.
type item struct {
	Rect
	members []int
	layer   int
	// cells holds the places of a box's members, from its corner.
	cells       map[int]Rect
	left, right []*item
	rank        float64
}

func (it *item) isBox() bool { return it.cells != nil }

func (it *item) middle() int { return it.Y + it.Height/2 }

// Draw lays the graph out. It may have cycles; an edge from a vertex to itself is not drawn.
func Draw(vertices []Vertex) *Drawing {
	g := newGraph(vertices)
	g.makeItems()
	g.placeColumns()
	g.connect()
	order(g.layers)
	d := &Drawing{Vertices: make([]Rect, len(vertices)), Width: g.width}
	d.Height = placeRows(g.layers)
	for _, layer := range g.layers {
		for _, it := range layer {
			d.add(it)
		}
	}
	for _, r := range g.routes {
		d.Edges = append(d.Edges, g.edge(r))
	}
	if len(g.loose) > 0 {
		box := &item{members: g.loose}
		g.shapeBox(box, max(PageWidth, g.width)-2*margin, 1)
		if box.X, box.Y = margin, d.Height+margin; len(g.layers) > 0 {
			box.Y += 2 * vertexGap
		}
		d.add(box)
		d.Width, d.Height = max(d.Width, box.X+box.Width), box.Y+box.Height
	}
	d.Width, d.Height = d.Width+margin, d.Height+margin
	return d
}

func (d *Drawing) add(it *item) {
	if !it.isBox() {
		for _, v := range it.members {
			d.Vertices[v] = it.Rect
		}
		return
	}
	d.Boxes = append(d.Boxes, Box{it.Rect, it.members})
	for v, cell := range it.cells {
		d.Vertices[v] = Rect{it.X + cell.X, it.Y + cell.Y, cell.Width, cell.Height}
	}
}

type graph struct {
	vertices []Vertex
	needed   []bool
	itemOf   []*item
	// loose holds the vertices that have no edge.
	loose  []int
	layers [][]*item
	// columns holds the left edge and the width of each layer.
	columns []Rect
	width   int
	routes  [][]*item
}

func newGraph(vertices []Vertex) *graph {
	g := &graph{vertices: slices.Clone(vertices), needed: make([]bool, len(vertices)), itemOf: make([]*item, len(vertices))}
	for v := range g.vertices {
		needs := slices.DeleteFunc(slices.Clone(vertices[v].Needs), func(need int) bool { return need == v })
		g.vertices[v].Needs = needs
		for _, need := range needs {
			g.needed[need] = true
		}
	}
	return g
}

// depths gives each vertex the length of its longest chain of needs, not
// counting the edge that closes a cycle.
func (g *graph) depths() []int {
	depths, seen, open := make([]int, len(g.vertices)), make([]bool, len(g.vertices)), make([]bool, len(g.vertices))
	var visit func(v int)
	visit = func(v int) {
		if seen[v] {
			return
		}
		seen[v], open[v] = true, true
		for _, need := range g.vertices[v].Needs {
			if !open[need] {
				visit(need)
				depths[v] = max(depths[v], depths[need]+1)
			}
		}
		open[v] = false
	}
	for v := range g.vertices {
		visit(v)
	}
	return depths
}

func (g *graph) makeItems() {
	depths, alike, last := g.depths(), map[string][]int{}, 0
	keys := make([]string, len(g.vertices))
	for v, vertex := range g.vertices {
		if last = max(last, depths[v]); !g.needed[v] {
			keys[v] = fmt.Sprint(vertex.Needs)
			alike[keys[v]] = append(alike[keys[v]], v)
		}
	}
	for v, vertex := range g.vertices {
		it, members := &item{members: []int{v}, layer: depths[v]}, alike[keys[v]]
		switch {
		case g.itemOf[v] != nil:
			continue
		case !g.needed[v] && len(vertex.Needs) == 0:
			g.loose = append(g.loose, v)
			continue
		case len(members) >= minGrid:
			it.members, it.layer = members, last // a wide box would push every later layer aside
		case len(members) >= minBoxed:
			it.members = members
		}
		for _, member := range it.members {
			g.itemOf[member] = it
		}
		for len(g.layers) <= it.layer {
			g.layers = append(g.layers, nil)
		}
		g.layers[it.layer] = append(g.layers[it.layer], it)
	}
}

// placeColumns sizes the items and gives each layer its place from left to right.
func (g *graph) placeColumns() {
	x := margin
	for n, layer := range g.layers {
		column, widest := Rect{X: x}, 0
		for _, it := range layer {
			if len(it.members) == 1 {
				widest = max(widest, g.vertices[it.members[0]].Width)
			}
		}
		for _, it := range layer {
			switch {
			case len(it.members) == 1:
				it.Width, it.Height = widest, VertexHeight
			case n == len(g.layers)-1 && len(it.members) >= minGrid:
				g.shapeBox(it, PageWidth-margin-x, 2)
			default:
				g.shapeBox(it, 0, 1)
			}
			it.X, column.Width = x, max(column.Width, it.Width)
		}
		g.columns, g.width = append(g.columns, column), x+column.Width
		x += column.Width + minLayerGap
	}
	g.spread()
}

// spread spends the page's spare width on the gaps, where the edges cross.
func (g *graph) spread() {
	if len(g.layers) < 2 {
		return
	}
	extra := max(0, min(maxLayerGap-minLayerGap, (PageWidth-margin-g.width)/(len(g.layers)-1)))
	for n, layer := range g.layers {
		g.columns[n].X += n * extra
		for _, it := range layer {
			it.X += n * extra
		}
	}
	g.width += (len(g.layers) - 1) * extra
}
