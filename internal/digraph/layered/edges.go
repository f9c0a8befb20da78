package layered

// maxLaneSpan keeps the work linear: an edge across more layers than this is one curve.
const maxLaneSpan = 16

// connect routes each edge. The long edges of one vertex share a lane in each
// layer that they cross, so they pass between its items as one line.
func (g *graph) connect() {
	type crossing struct {
		from  *item
		layer int
	}
	lanes := map[crossing]*item{}
	join := func(left, right *item) {
		left.right, right.left = append(left.right, right), append(right.left, left)
	}
	for v, vertex := range g.vertices {
		to := g.itemOf[v]
		if to == nil || to.members[0] != v {
			continue
		}
		for _, need := range vertex.Needs {
			from := g.itemOf[need]
			route := []*item{from}
			if span := to.layer - from.layer; span >= 1 && span <= maxLaneSpan {
				for layer := from.layer + 1; layer < to.layer; layer++ {
					lane := lanes[crossing{from, layer}]
					if lane == nil {
						lane = &item{Rect: g.columns[layer], layer: layer}
						lanes[crossing{from, layer}], g.layers[layer] = lane, append(g.layers[layer], lane)
						join(route[len(route)-1], lane)
					}
					route = append(route, lane)
				}
				join(route[len(route)-1], to)
			}
			g.routes = append(g.routes, append(route, to))
		}
	}
}

func (g *graph) edge(route []*item) Edge {
	from, to := route[0], route[len(route)-1]
	e := Edge{From: from.members[0], To: to.members, Points: []Point{{from.X + from.Width, from.middle()}}}
	for _, it := range route[:len(route)-1] {
		if it != from {
			e.Points = append(e.Points, Point{it.X, it.middle()})
		}
		if end := (Point{it.X + g.columns[it.layer].Width, it.middle()}); end != e.Points[len(e.Points)-1] {
			e.Points = append(e.Points, end)
		}
	}
	e.Points = append(e.Points, Point{to.X, to.port()})
	return e
}

// port is the height at which edges arrive. On a tall box that is beside its caption.
func (it *item) port() int {
	if it.isBox() {
		return it.Y + boxPadding + captionHeight/2
	}
	return it.middle()
}
