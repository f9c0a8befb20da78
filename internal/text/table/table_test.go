package table

import (
	"strings"
	"testing"
)

func TestTextWrapsAndNeverShortens(t *testing.T) {
	table := Table{Columns: []Column{{Title: "N", Right: true}, {Title: "Name"}, {Title: "Path", Under: true}, {Title: "List", Wrap: true}}}
	table.Add("1", "日本", "/soc/a", "10 20 30 40 50 60")
	table.Add("22", "longer", "", "")
	var out strings.Builder
	want := ` N  NAME    LIST
    PATH
 1  日本    10 20 30 40
            50 60
    /soc/a
22  longer  -
`
	if err := table.WriteText(&out, Style{Width: 24}); err != nil || out.String() != want {
		t.Errorf("got %v:\n%s", err, &out)
	}
}

func TestRanges(t *testing.T) {
	if got := Ranges([]int{1, 2, 4, 5, 6, 9}); got != "1 2 4-6 9" {
		t.Errorf("got %q", got)
	}
}
