package devhandles

import (
	"flag"
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"zpost/elfparse"
)

// edges holds each node's dependencies, by ordinal.
type edges [][]int

func (e edges) Path(ordinal int) string {
	if ordinal < 0 || ordinal >= len(e) {
		return ""
	}
	return "/node" + strconv.Itoa(ordinal)
}

func (e edges) DependsOn(ordinal int) []int { return e[ordinal] }

func (e edges) reversed() edges {
	back := make(edges, len(e))
	for from, targets := range e {
		for _, to := range targets {
			if to != from {
				back[to] = append(back[to], from)
			}
		}
	}
	return back
}

// reference walks each direction separately and remembers nothing.
func reference(entries []Entry, forward edges, byOrdinal bool) []Lists {
	handle := map[int]int{}
	for i, e := range entries {
		if e.Ordinal > 0 {
			handle[e.Ordinal] = i + 1
		}
	}
	var walk func(graph edges, from int, seen, found map[int]bool)
	walk = func(graph edges, from int, seen, found map[int]bool) {
		for _, to := range graph[from] {
			if handle[to] != 0 {
				found[to] = true
			} else if to != 0 && !seen[to] {
				seen[to] = true
				walk(graph, to, seen, found)
			}
		}
	}
	handles := func(ordinals map[int]bool, byOrdinal bool) (list []int) {
		for _, ordinal := range slices.Sorted(maps.Keys(ordinals)) {
			list = append(list, handle[ordinal])
		}
		if !byOrdinal {
			slices.Sort(list)
		}
		return list
	}
	lists := make([]Lists, len(entries))
	for ordinal, h := range handle {
		requires, injected, supports := map[int]bool{}, map[int]bool{}, map[int]bool{}
		walk(forward, ordinal, map[int]bool{}, requires)
		walk(forward.reversed(), ordinal, map[int]bool{}, supports)
		for other, otherHandle := range handle {
			if slices.Contains(entries[h-1].Stored.Injected, other) {
				injected[other] = true
			}
			if slices.Contains(entries[otherHandle-1].Stored.Injected, ordinal) {
				supports[other] = true
			}
		}
		lists[h-1] = Lists{handles(requires, false), handles(injected, false), handles(supports, byOrdinal)}
	}
	return lists
}

func TestWalkEqualsPlainReference(t *testing.T) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "2000"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			if err := f.Value.Set(value); err != nil {
				t.Fatal(err)
			}
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		graph := make(edges, rapid.IntRange(2, 30).Draw(t, "nodes"))
		var entries []Entry
		for ordinal := 1; ordinal < len(graph); ordinal++ {
			// Up to the node itself, so self-edges occur.
			graph[ordinal] = rapid.SliceOfNDistinct(rapid.IntRange(0, ordinal), 1, 4, rapid.ID).Draw(t, "edges")
			e := Entry{FirstPass: true, Stored: Lists{Injected: rapid.SliceOfN(rapid.IntRange(0, len(graph)+1), 0, 2).Draw(t, "injected")}}
			switch rapid.IntRange(0, 4).Draw(t, "kind") {
			case 0, 1:
				continue
			case 2:
				e.Ordinal = elfparse.NoOrdinal
			default:
				e.Ordinal = ordinal
			}
			entries = append(entries, e)
		}
		entries = rapid.Permutation(entries).Draw(t, "list order")
		byOrdinal := rapid.Bool().Draw(t, "by ordinal")
		got := relate(entries, graph, Options{SupportedByOrdinal: byOrdinal})
		if diff := cmp.Diff(reference(entries, graph, byOrdinal), got, cmpopts.EquateEmpty()); diff != "" {
			t.Fatalf("(-reference +got):\n%s", diff)
		}
	})
}

func TestWalkEndsOnACycleOfDevicelessNodes(t *testing.T) {
	entries := []Entry{{Device: elfparse.Device{Ordinal: 4}}, {Device: elfparse.Device{Ordinal: 1}}}
	got := relate(entries, edges{nil, {0}, {3, 1}, {2}, {3}}, Options{})
	if diff := cmp.Diff([]Lists{{Requires: []int{2}}, {Supports: []int{1}}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestMutableDeviceGetsAnArrayButNoHandle(t *testing.T) {
	table := &Table{
		Entries: []Entry{{Device: elfparse.Device{Handle: 1, Ordinal: 1}}, {Device: elfparse.Device{Handle: 2, Ordinal: 3}}},
		mutable: []Entry{{Device: elfparse.Device{Ordinal: 2}}},
	}
	result, err := table.Compute(edges{nil, {0}, {1}, {2}}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := []Lists{{Supports: []int{2}}, {Requires: []int{1}}, {Requires: []int{1}, Supports: []int{2}}}
	if diff := cmp.Diff(want, append(result.Lists, result.mutable...), cmpopts.EquateEmpty()); diff != "" {
		t.Error(diff)
	}
}
