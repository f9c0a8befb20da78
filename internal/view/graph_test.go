package view

import (
	"fmt"
	"strings"
	"testing"

	"zpost/internal/firmware"
	"zpost/internal/synth"
	"zpost/internal/text/table"
)

// Each edge takes one line of bounded width, however many paths lead over it.
func TestTreeIsLinear(t *testing.T) {
	const count = 3000
	for name, fanIn := range map[string]int{"chain": 1, "diamonds": 2} {
		var spec strings.Builder
		edges := 0
		for i := range count {
			fmt.Fprintf(&spec, "device /d%d", i)
			for needed := max(i-fanIn, 0); needed < i; needed++ {
				fmt.Fprintf(&spec, " needs=/d%d", needed)
				edges++
			}
			spec.WriteString("\n")
		}
		dir, _ := synth.Dir(t, spec.String())
		b, err := firmware.Open(dir, firmware.Options{})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(b.Close)
		for _, requires := range []string{"", fmt.Sprintf("/d%d", count-1)} {
			g, err := Graph(b, requires, "")
			if err != nil {
				t.Fatal(err)
			}
			var out strings.Builder
			if err := g.WriteText(&out, table.Style{}); err != nil || strings.Count(out.String(), "─ ") != edges {
				t.Errorf("%s: %d branches for %d edges (%v)", name, strings.Count(out.String(), "─ "), edges, err)
			}
			for line := range strings.Lines(out.String()) {
				if len([]rune(line)) > 60 {
					t.Fatalf("%s: a line is too wide: %s", name, line)
				}
			}
		}
	}
}
