package features

import (
	"slices"
	"strings"

	"zpost/internal/analysis/drivers"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// Title names the class, with those that it extends.
func (c Class) Title() string {
	switch {
	case c.Unknown:
		return "unknown class"
	case len(c.ParentClasses) > 0:
		return document.OrZero(c.Name) + " (extends " + strings.Join(c.ParentClasses, ", ") + ")"
	}
	return valueOr(c.Name, "no class")
}

// OperationsUnknown tells an API whose type is unknown from one with no operations.
func (d Driver) OperationsUnknown() bool { return d.Operations == nil }

// KconfigUnknown tells a driver whose tree is not at hand from one with no option.
func (d Driver) KconfigUnknown() bool { return d.Selects == nil }

func joined(words []string, separator string) string {
	if words == nil {
		return table.Unknown
	}
	return strings.Join(words, separator)
}

// cells is a driver as text. An empty cell means none.
type cells struct{ devices, compatibles, source, kconfig, selects, implemented, stubs, null string }

func (d *Driver) cells() cells {
	titles := make([]string, len(d.Devices))
	for i, device := range d.Devices {
		titles[i] = device.Title()
	}
	c := cells{
		devices: joined(titles, ", "), compatibles: joined(d.Compatibles, " "), source: valueOr(d.Source, table.Unknown),
		kconfig: document.OrZero(d.Kconfig), selects: joined(d.Selects, ", "),
		implemented: d.operations(drivers.Implemented), stubs: d.operations(drivers.Stub), null: d.operations(drivers.Null),
	}
	if d.KconfigUnknown() {
		c.kconfig = table.Unknown
	}
	return c
}

func (d *Driver) operations(state drivers.State) string {
	if d.OperationsUnknown() {
		return table.Unknown
	}
	var names []string
	for _, o := range d.Operations {
		if o.State == state && state == drivers.Stub {
			names = append(names, o.Name+" ("+o.ErrorText()+")")
		} else if o.State == state {
			names = append(names, o.Name)
		}
	}
	return strings.Join(names, ", ")
}

// Table has a row for each driver, for CSV.
func (l *List) Table() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "Class"}, {Title: "Devices"}, {Title: "Compatible"}, {Title: "Implemented"}, {Title: "Stubs"}, {Title: "Null"},
		{Title: "Kconfig"}, {Title: "Selects"}, {Title: "Source"},
	}}
	for _, class := range l.Classes {
		name := document.OrZero(class.Name)
		if class.Unknown {
			name = table.Unknown
		}
		for _, d := range class.Drivers {
			c := d.cells()
			t.Add(name, c.devices, c.compatibles, c.implemented, c.stubs, c.null, c.kconfig, c.selects, c.source)
		}
	}
	return t
}

// DocsTable is for a board's docs. It leaves out the sources, and the columns
// in which nothing is known.
func (l *List) DocsTable() *table.Table {
	full := l.Table()
	row := 0
	for _, class := range l.Classes {
		for range class.Drivers {
			full.Rows[row][0] = class.Title()
			row++
		}
	}
	t := &table.Table{Rows: make([][]string, len(full.Rows))}
	for i, column := range full.Columns[:len(full.Columns)-1] {
		anyKnown := len(full.Rows) == 0
		for _, row := range full.Rows {
			anyKnown = anyKnown || row[i] != table.Unknown
		}
		if !anyKnown {
			continue
		}
		t.Columns = append(t.Columns, column)
		for n, row := range full.Rows {
			t.Rows[n] = append(t.Rows[n], row[i])
		}
	}
	return t
}

// Sheet has a part for each driver, for a terminal.
func (l *List) Sheet() *table.Sheet {
	s := &table.Sheet{}
	for _, class := range l.Classes {
		for _, d := range class.Drivers {
			c := d.cells()
			s.Heading(class.Title() + ": " + c.devices)
			if d.KconfigUnknown() {
				c.selects = ""
			}
			if d.OperationsUnknown() {
				c.null = ""
			}
			add := func(label string, values ...string) {
				s.Add(padLabel(label), slices.DeleteFunc(values, func(value string) bool { return value == "" })...)
			}
			add("Compatible", c.compatibles)
			add("Driver", c.source)
			add("Kconfig", c.kconfig)
			add("Selects", c.selects)
			add("Implemented", c.implemented)
			add("Stubs", d.stubsByError()...)
			add("Null", c.null)
		}
	}
	return s
}

// stubsByError has a line for each error, so that no wrap parts a name from its error.
func (d *Driver) stubsByError() (lines []string) {
	lineOf := map[string]int{}
	for _, o := range d.Operations {
		if o.State != drivers.Stub {
			continue
		}
		if i, seen := lineOf[o.ErrorText()]; seen {
			lines[i] += ", " + o.Name
		} else {
			lineOf[o.ErrorText()], lines = len(lines), append(lines, o.ErrorText()+": "+o.Name)
		}
	}
	return lines
}

// padLabel lines the values of all parts up.
func padLabel(label string) string { return label + strings.Repeat(" ", len("Implemented")-len(label)) }
