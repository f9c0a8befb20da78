package graph

import (
	"strconv"
	"strings"
	"testing"

	"zpost/devhandles"
	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/text/table"
)

// Each edge takes one line of bounded width, however many paths lead over it.
func TestTreeIsLinear(t *testing.T) {
	const count = 3000
	for name, requires := range map[string]func(handle int) []int{
		"chain":    func(handle int) []int { return []int{handle - 1}[:min(handle-1, 1)] },
		"diamonds": func(handle int) []int { return []int{handle - 2, handle - 1}[max(3-handle, 0):] },
	} {
		devices := make([]firmware.Device, count)
		edges := 0
		for i := range devices {
			devices[i] = firmware.Device{
				Device: elfparse.Device{Handle: i + 1, Name: "d" + strconv.Itoa(i+1)}, Lists: devhandles.Lists{Requires: requires(i + 1)},
			}
			edges += len(devices[i].Requires)
		}
		g := &Graph{Edges: []Edge{}}
		g.connect(devices)
		g.Devices = g.byHandle[1:]
		last := count
		for _, g.Requires = range []*int{nil, &last} {
			var out strings.Builder
			g.WriteTree(&out, table.Style{})
			if branches := strings.Count(out.String(), "─ "); branches != edges {
				t.Errorf("%s: %d branches for %d edges", name, branches, edges)
			}
			for line := range strings.Lines(out.String()) {
				if len([]rune(line)) > 60 {
					t.Fatalf("%s: a line is too wide: %s", name, line)
				}
			}
		}
	}
}
