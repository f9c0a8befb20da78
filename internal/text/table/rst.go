package table

import (
	"io"
	"strings"

	"zpost/internal/text/escape"
)

// WriteRST writes a reStructuredText list table.
func (t *Table) WriteRST(w io.Writer) error {
	var out strings.Builder
	out.WriteString(".. list-table::\n")
	if len(t.Rows) > 0 { // docutils refuses a table that has only header rows
		out.WriteString("   :header-rows: 1\n")
	}
	out.WriteString("\n")
	for _, row := range append([][]string{t.titles()}, t.Rows...) {
		bullet := "   * - "
		for _, cell := range row {
			out.WriteString(strings.TrimRight(bullet+escape.RST(cell), " ") + "\n")
			bullet = "     - "
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}
