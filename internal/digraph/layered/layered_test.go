package layered

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func overlap(a, b Rect) bool {
	return a.X < b.X+b.Width && b.X < a.X+a.Width && a.Y < b.Y+b.Height && b.Y < a.Y+a.Height
}

func TestAnyGraph(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		vertices := make([]Vertex, rapid.IntRange(0, 60).Draw(t, "count"))
		cyclic := rapid.Bool().Draw(t, "cyclic")
		for v := range vertices {
			highest := v
			if cyclic {
				highest = len(vertices) - 1
			}
			needs := rapid.SliceOfN(rapid.IntRange(0, highest), 0, 2).Draw(t, "needs")
			slices.Sort(needs)
			vertices[v] = Vertex{Width: rapid.IntRange(20, 200).Draw(t, "width"), Needs: slices.Compact(needs)}
		}
		d := Draw(vertices)
		drawn := make([][]int, len(vertices))
		for _, e := range d.Edges {
			for _, to := range e.To {
				drawn[to] = append(drawn[to], e.From)
			}
		}
		for v, r := range d.Vertices {
			if r.X < 0 || r.Y < 0 || r.X+r.Width > d.Width || r.Y+r.Height > d.Height || r.Width < vertices[v].Width {
				t.Fatalf("vertex %d is at %v in %d by %d", v, r, d.Width, d.Height)
			}
			if other := slices.IndexFunc(d.Vertices[:v], func(o Rect) bool { return overlap(o, r) }); other >= 0 {
				t.Fatalf("vertices %d and %d overlap", other, v)
			}
			want := slices.DeleteFunc(slices.Clone(vertices[v].Needs), func(need int) bool { return need == v })
			if !slices.Equal(drawn[v], want) {
				t.Fatalf("vertex %d needs %v and has edges from %v", v, want, drawn[v])
			}
			for _, need := range want {
				if n := d.Vertices[need]; !cyclic && n.X+n.Width >= r.X {
					t.Fatalf("vertex %d is not to the right of %d", v, need)
				}
			}
		}
	})
}

func bus(children int) []Vertex {
	vertices := []Vertex{{Width: 100}}
	for range children {
		vertices = append(vertices, Vertex{Width: 150, Needs: []int{0}})
	}
	return vertices
}

func TestAWideBusFitsAPage(t *testing.T) {
	d := Draw(bus(100))
	if len(d.Edges) != 1 || len(d.Boxes) != 1 || d.Width > PageWidth || d.Height > 600 {
		t.Errorf("%d edges and %d boxes in %d by %d", len(d.Edges), len(d.Boxes), d.Width, d.Height)
	}
}

func TestCrossedPairsAreUntangled(t *testing.T) {
	d := Draw([]Vertex{{Width: 50}, {Width: 50}, {Width: 50, Needs: []int{1}}, {Width: 50, Needs: []int{0}}})
	if d.Vertices[0].Y != d.Vertices[3].Y || d.Vertices[1].Y != d.Vertices[2].Y {
		t.Errorf("the vertices are at %v", d.Vertices)
	}
}
