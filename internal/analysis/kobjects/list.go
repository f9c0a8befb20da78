package kobjects

import (
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"zpost/elfparse"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// List is the result of `zpost kobjects`.
type List struct {
	Schema  int       `json:"schema"`
	Objects []Listed  `json:"objects"`
	LeftOut []LeftOut `json:"left_out"`
}

// Described is what is told of every object.
type Described struct {
	Address  *uint64   `json:"address"`
	Type     *string   `json:"type"`
	Struct   string    `json:"struct"`
	Symbol   string    `json:"symbol"`
	Size     uint64    `json:"size"`
	Location *Location `json:"location"`
}

// Location is where an object's variable is defined.
type Location struct {
	File string `json:"file"`
	Line int    `json:"line"`
}

// Listed is an object in the table.
type Listed struct {
	Described
	Initialized bool `json:"initialized"`
	ThreadIndex *int `json:"thread_index"`
}

// LeftOut is an object that is not in the table.
type LeftOut struct {
	Described
	Reason      Reason `json:"reason"`
	Explanation string `json:"explanation"`
}

// List describes the table. sourcePath shortens a file's path, given the
// directory that the compiler ran in.
func (t *Table) List(sourcePath func(file, buildDir string) string) *List {
	describe := func(o Object) Described {
		d := Described{Address: document.OrNull(o.Addr), Type: document.OrNull(o.Type), Struct: o.Struct, Symbol: o.Name, Size: o.Size}
		if v := o.variable; v.Location.File != "" {
			d.Location = &Location{File: sourcePath(v.Location.File, v.Unit.Dir), Line: v.Location.Line}
		}
		return d
	}
	list := &List{Schema: document.Schema, Objects: []Listed{}, LeftOut: []LeftOut{}}
	for _, o := range t.Objects {
		if isPartOfTheTable(o.variable) {
			continue
		}
		listed := Listed{Described: describe(o), Initialized: o.Initialized}
		if o.Type == typeThread {
			listed.ThreadIndex = &o.Index
		}
		list.Objects = append(list.Objects, listed)
	}
	for _, o := range t.LeftOut {
		list.LeftOut = append(list.LeftOut, LeftOut{describe(o), o.Reason, o.Reason.Explain()})
	}
	return list
}

// isPartOfTheTable recognises the mutexes that the generated table defines. A
// final image holds them, but the link that its table was made from did not.
func isPartOfTheTable(v *elfparse.Variable) bool {
	return strings.HasPrefix(path.Base(v.Unit.File), "kobject_hash")
}

// Keep drops all objects but those that cover an address such as "0x2000", or
// have the text in their symbol, type or file. It returns notes for the user.
func (l *List) Keep(pattern string) []string {
	text := strings.ToLower(pattern)
	matches := func(d Described) bool {
		return strings.Contains(strings.ToLower(d.Symbol+"\n"+d.Struct+"\n"+d.typeCell()+"\n"+d.sourceCell()), text)
	}
	if addr, err := strconv.ParseUint(text, 0, 64); err == nil && strings.HasPrefix(text, "0x") {
		matches = func(d Described) bool { return d.Address != nil && addr-*d.Address < max(d.Size, 1) }
	}
	l.Objects = slices.DeleteFunc(l.Objects, func(o Listed) bool { return !matches(o.Described) })
	l.LeftOut = slices.DeleteFunc(l.LeftOut, func(o LeftOut) bool { return !matches(o.Described) })
	if len(l.Objects)+len(l.LeftOut) > 0 {
		return nil
	}
	return []string{fmt.Sprintf("nothing matches %q; an object on a stack or a heap has no fixed address, "+
		"and one in a file that was compiled without -g is not seen", pattern)}
}

func (d Described) addressCell() string {
	if d.Address == nil {
		return ""
	}
	return fmt.Sprintf("%#08x", *d.Address)
}

func (d Described) typeCell() string {
	if d.Type == nil {
		return ""
	}
	return *d.Type
}

// shortTypeCell is as in "sem", "driver_uart", or "device" for one without a class.
func (d Described) shortTypeCell() string {
	if d.Struct == structStack {
		return "thread_stack"
	}
	return strings.ToLower(strings.TrimPrefix(cmp.Or(d.typeCell(), d.Struct), "K_OBJ_"))
}

func (d Described) sourceCell() string {
	if d.Location == nil {
		return table.Unknown
	}
	return elfparse.Location(*d.Location).String()
}

// Table has a row for each object. One that is left out has a reason.
func (l *List) Table() *table.Table {
	t := &table.Table{}
	for _, title := range []string{"ADDRESS", "TYPE", "STRUCT", "SYMBOL", "SIZE", "SOURCE", "LEFT OUT"} {
		t.Columns = append(t.Columns, table.Column{Title: title, Right: title == "SIZE"})
	}
	add := func(d Described, reason Reason) {
		t.Add(d.addressCell(), d.typeCell(), d.Struct, d.Symbol, strconv.FormatUint(d.Size, 10), d.sourceCell(), string(reason))
	}
	for _, o := range l.Objects {
		add(o.Described, "")
	}
	for _, o := range l.LeftOut {
		add(o.Described, o.Reason)
	}
	return t
}

// WriteText writes the objects, then those left out under each reason.
func (l *List) WriteText(w io.Writer, style table.Style) error {
	type group struct {
		title, explanation string
		objects            []Described
	}
	var groups []*group
	byReason := map[Reason]*group{}
	add := func(d Described, reason Reason, title string) {
		if byReason[reason] == nil {
			byReason[reason] = &group{title: title, explanation: reason.Explain()}
			groups = append(groups, byReason[reason])
		}
		byReason[reason].objects = append(byReason[reason].objects, d)
	}
	for _, o := range l.Objects {
		add(o.Described, "", "Kernel objects")
	}
	for _, o := range l.LeftOut {
		add(o.Described, o.Reason, "Left out: "+string(o.Reason))
	}
	for i, g := range groups {
		if i > 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintf(w, "%s (%d)\n", style.Paint("1", g.title), len(g.objects))
		if g.explanation != "" {
			fmt.Fprintln(w, strings.Join(table.Wrap(g.explanation, style.Width), "\n"))
		}
		if err := writeObjects(w, style, g.objects); err != nil {
			return err
		}
	}
	return nil
}

// writeObjects gives only the files' base names if their paths leave no room.
func writeObjects(w io.Writer, style table.Style, objects []Described) error {
	const gaps, sourceColumn = 6, 2
	t := table.Table{Columns: []table.Column{{Title: "ADDRESS"}, {Title: "TYPE"}, {Title: "SOURCE"}, {Title: "SYMBOL"}}}
	var widths [4]int
	for _, d := range objects {
		row := []string{d.addressCell(), d.shortTypeCell(), d.sourceCell(), d.Symbol}
		for i, cell := range row {
			widths[i] = max(widths[i], len(cell))
		}
		t.Add(row...)
	}
	if widths[0]+widths[1]+widths[2]+widths[3]+gaps > style.Width {
		for _, row := range t.Rows {
			row[sourceColumn] = path.Base(row[sourceColumn])
		}
	}
	return t.WriteText(w, style)
}
