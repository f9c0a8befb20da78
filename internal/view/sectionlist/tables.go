package sectionlist

import (
	"fmt"
	"strconv"
	"strings"

	"zpost/elfparse"
	"zpost/internal/text/symbolname"
	"zpost/internal/text/table"
)

func address(value uint64) string { return fmt.Sprintf("%#x", value) }

func number(value uint64) string { return strconv.FormatUint(value, 10) }

func cell[T any](value *T, missing string) string {
	if value == nil {
		return missing
	}
	return fmt.Sprint(*value)
}

// noElement is the cell for a fact about the element that is null.
func (s *Section) noElement() string {
	if s.Size == 0 || s.Irregular {
		return ""
	}
	return table.Unknown
}

// Table has a row for each section, and a column for each field.
func (l *List) Table() *table.Table {
	t := &table.Table{}
	for title := range strings.FieldsSeq("name output_section start end element_type element_size count padding rom ram") {
		t.Columns = append(t.Columns, table.Column{Title: title})
	}
	for _, s := range l.Sections {
		t.Add(s.Name, cell(s.OutputSection, ""), address(s.Start), address(s.End), cell(s.ElementType, s.noElement()),
			cell(s.ElementSize, s.noElement()), cell(s.Count, table.Unknown), number(s.Padding), number(s.ROM), number(s.RAM))
	}
	return t
}

// CompactTable is for a terminal. Most lists of a real image are empty, so
// those get no row unless withEmpty is set, and are returned by name. Those of
// unused API classes, of which there are some eighty, are only counted.
func (l *List) CompactTable(withEmpty bool) (t *table.Table, empty []string) {
	t = &table.Table{Columns: []table.Column{
		{Title: "NAME"}, {Title: "START"}, {Title: "END"}, {Title: "ELEMENT", Right: true},
		{Title: "COUNT", Right: true}, {Title: "ROM", Right: true}, {Title: "RAM", Right: true},
	}}
	var rom, ram uint64
	unusedClasses := 0
	for _, s := range l.Sections {
		if s.Size == 0 && !withEmpty {
			if strings.HasSuffix(s.Name, "_driver_api") {
				unusedClasses++
			} else {
				empty = append(empty, s.Name)
			}
			continue
		}
		size := cell(s.ElementSize, s.noElement())
		if s.Irregular {
			size = "varies"
		}
		t.Add(s.Name, address(s.Start), address(s.End), size, cell(s.Count, table.Unknown), number(s.ROM), number(s.RAM))
		rom, ram = rom+s.ROM, ram+s.RAM
	}
	if len(t.Rows) > 1 {
		t.Add("total", " ", " ", " ", " ", number(rom), number(ram))
	}
	if unusedClasses > 0 {
		empty = append(empty, fmt.Sprintf("*_driver_api (%d)", unusedClasses))
	}
	return t, empty
}

// EntryTable has a row for each entry of the section.
func (s *Section) EntryTable() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "address"}, {Title: "size", Right: true}, {Title: "padding", Right: true}, {Title: "symbol"}, {Title: "source", Wrap: true},
	}}
	for _, e := range s.Entries {
		source := table.Unknown
		if e.File != nil {
			location := elfparse.Location{File: *e.File}
			if e.Line != nil {
				location.Line = *e.Line
			}
			source = location.String()
		}
		t.Add(address(e.Address), number(e.Size), number(e.Padding), symbolname.Readable(e.Symbol), source)
	}
	return t
}
