// Package table writes rows of text for a terminal, as CSV or as Markdown.
// Cells hold raw text; each writer escapes it.
package table

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"zpost/internal/text/convert"
	"zpost/internal/text/escape"
)

// Unknown is the cell for a value that zpost cannot know. An empty cell means none.
const Unknown = "?"

// Column describes one column. All but Title and Right matter only for text.
type Column struct {
	Title string
	// Right aligns numbers.
	Right bool
	// Wrap lets cells continue on further lines when the table is too wide.
	// They break at spaces and after slashes. No cell is ever shortened.
	Wrap bool
	// Under puts the cell on a second line, below the column before it, where
	// it may run on under the following columns. It suits long paths and symbols.
	Under bool
}

// Table is a list of rows with one cell for each column.
type Table struct {
	Columns []Column
	Rows    [][]string
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

func (t *Table) titles() []string {
	return convert.Each(t.Columns, func(column Column) string { return column.Title })
}

// WriteCSV writes a header row and the rows.
func (t *Table) WriteCSV(w io.Writer) error {
	records := [][]string{convert.Each(t.titles(), func(title string) string {
		return strings.ReplaceAll(strings.ToLower(title), " ", "_")
	})}
	for _, row := range t.Rows {
		records = append(records, convert.Each(row, escape.Spreadsheet))
	}
	return csv.NewWriter(w).WriteAll(records)
}

// WriteMarkdown writes a GitHub-flavoured table.
func (t *Table) WriteMarkdown(w io.Writer) error {
	var out strings.Builder
	line := func(cells []string) { out.WriteString("| " + strings.Join(cells, " | ") + " |\n") }
	rule := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		rule[i] = "---"
		if column.Right {
			rule[i] = "--:"
		}
	}
	line(convert.Each(t.titles(), escape.Markdown))
	line(rule)
	for _, row := range t.Rows {
		line(convert.Each(row, escape.Markdown))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// Numbers lists values with spaces between them.
func Numbers(values []int) string {
	return strings.Join(convert.Each(values, strconv.Itoa), " ")
}

// Ranges is [Numbers] with each run of three or more written as "4-9". It is
// for people only: a spreadsheet would take that for a date.
func Ranges(values []int) string {
	var parts []string
	for start := 0; start < len(values); {
		end := start + 1
		for end < len(values) && values[end] == values[end-1]+1 {
			end++
		}
		if end-start >= 3 {
			parts = append(parts, strconv.Itoa(values[start])+"-"+strconv.Itoa(values[end-1]))
		} else {
			parts = append(parts, Numbers(values[start:end]))
		}
		start = end
	}
	return strings.Join(parts, " ")
}
