package view

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"zpost/internal/analysis/patching"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

type patchResult struct {
	Schema                int           `json:"schema"`
	AlreadyFinal          bool          `json:"already_final"`
	PlaceholderInterrupts bool          `json:"placeholder_interrupts"`
	Changes               []patchChange `json:"changes"`
}

type patchChange struct {
	Handle *int    `json:"handle"` // null for a mutable device
	Name   string  `json:"name"`
	Symbol string  `json:"symbol"`
	Offset uint64  `json:"offset"`
	Old    []int16 `json:"old"`
	New    []int16 `json:"new"`
}

// Patch is the result of `zpost patch`: an account of what changed.
func Patch(p *patching.Result) Result {
	r := &patchResult{document.Schema, p.AlreadyFinal, p.PlaceholderInterrupts, []patchChange{}}
	for _, c := range p.Changes {
		r.Changes = append(r.Changes, patchChange{document.OrNull(c.Device.Handle), c.Device.Name, c.Device.Deps.Name, c.Offset, c.Old, c.New})
	}
	return r
}

func (r *patchResult) WriteText(w io.Writer, style table.Style) error {
	return r.Table().WriteText(w, style)
}

func (r *patchResult) Table() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "#", Right: true}, {Title: "Device"}, {Title: "Offset", Right: true},
		{Title: "Old (ordinals)", Wrap: true}, {Title: "New (handles)", Wrap: true},
	}}
	for _, c := range r.Changes {
		t.Add(cell(c.Handle, false), cmp.Or(c.Name, c.Symbol), fmt.Sprintf("%#x", c.Offset), patchArrayText(c.Old), patchArrayText(c.New))
	}
	return t
}

// patchArrayText writes a separator as "|", and a run of terminators as one "end".
func patchArrayText(array []int16) string {
	var words []string
	for i, value := range array {
		switch {
		case value == math.MinInt16:
			words = append(words, "|")
		case value != math.MaxInt16:
			words = append(words, strconv.Itoa(int(value)))
		case i == 0 || array[i-1] != value:
			words = append(words, "end")
		}
	}
	return strings.Join(words, " ")
}
