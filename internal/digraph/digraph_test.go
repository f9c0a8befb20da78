package digraph

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

const size = 7

// draw gives a graph and, by Floyd and Warshall's method, the length of the
// shortest path of at least one edge between any two vertices.
func draw(t *rapid.T) (next func(int) []int, distance [size][size]int) {
	edges := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, size-1), 0, 3), size, size).Draw(t, "edges")
	for from := range size {
		for to := range size {
			if distance[from][to] = size + 1; from != to && slices.Contains(edges[from], to) {
				distance[from][to] = 1
			}
		}
	}
	for via := range size {
		for from := range size {
			for to := range size {
				distance[from][to] = min(distance[from][to], distance[from][via]+distance[via][to])
			}
		}
	}
	return func(v int) []int { return edges[v] }, distance
}

func requireEdges(t *rapid.T, path []int, next func(int) []int) {
	for i := 1; i < len(path); i++ {
		if !slices.Contains(next(path[i-1]), path[i]) {
			t.Fatalf("%v follows an edge that is not there", path)
		}
	}
}

func TestPathsAreShortest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		next, distance := draw(t)
		for to := 1; to < size; to++ {
			path, want := From(0, next).To(to), distance[0][to]+1
			if distance[0][to] > size {
				want = 0
			}
			if requireEdges(t, path, next); len(path) != want || want > 0 && (path[0] != 0 || path[want-1] != to) {
				t.Fatalf("the path to %d is %v, want %d vertices", to, path, want)
			}
		}
	})
}

func TestEachGroupGivesItsShortestCycle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		next, distance := draw(t)
		var vertices, want, got []int
		for v := range size {
			vertices = append(vertices, v)
			sameGroup := func(other int) bool { return distance[v][other] <= size && distance[other][v] <= size }
			if sameGroup(v) && !slices.ContainsFunc(want, sameGroup) {
				want = append(want, v)
			}
		}
		for _, cycle := range Cycles(vertices, next) {
			got = append(got, cycle[0])
			if requireEdges(t, append(cycle, cycle[0]), next); len(cycle) != distance[cycle[0]][cycle[0]] {
				t.Fatalf("%v is not the shortest cycle", cycle)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("cycles start at %v, want %v", got, want)
		}
	})
}
