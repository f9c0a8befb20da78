package view

import (
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/analysis/kobjects"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// KobjectList is the result of `zpost kobjects`.
type KobjectList struct {
	Schema  int              `json:"schema"`
	Objects []kobjectListed  `json:"objects"`
	LeftOut []kobjectLeftOut `json:"left_out"`
}

// Kobject is what is told of every object.
type Kobject struct {
	Address  *uint64 `json:"address"`
	Type     *string `json:"type"`
	Struct   string  `json:"struct"`
	Symbol   string  `json:"symbol"`
	Size     uint64  `json:"size"`
	Location *Place  `json:"location"`
}

type kobjectListed struct {
	Kobject
	Initialized bool `json:"initialized"`
	ThreadIndex *int `json:"thread_index"`
}

type kobjectLeftOut struct {
	Kobject
	Reason      kobjects.Reason `json:"reason"`
	Explanation string          `json:"explanation"`
}

// Kobjects describes a build's table of kernel objects.
func Kobjects(b *firmware.Build, t *kobjects.Table) *KobjectList {
	describe := func(o kobjects.Object) Kobject {
		place := o.Definition(b)
		return Kobject{
			Address: document.OrNull(o.Addr), Type: document.OrNull(o.Type), Struct: o.Struct, Symbol: o.Name, Size: o.Size,
			Location: orNull(Place{&place.File, &place.Line}, place.File != ""), // the schema promises a line, if only 0
		}
	}
	list := &KobjectList{Schema: document.Schema, Objects: []kobjectListed{}, LeftOut: []kobjectLeftOut{}}
	for _, o := range t.Objects {
		if !o.IsPartOfTheTable() {
			list.Objects = append(list.Objects, kobjectListed{describe(o), o.Initialized, orNull(o.Index, o.Type == kobjects.TypeThread)})
		}
	}
	for _, o := range t.LeftOut {
		list.LeftOut = append(list.LeftOut, kobjectLeftOut{describe(o), o.Reason, kobjectExplanation(o.Reason)})
	}
	return list
}

// kobjectExplanation gives the cause and, where there is one, the cure.
func kobjectExplanation(r kobjects.Reason) string {
	return map[kobjects.Reason]string{
		kobjects.ReasonNoAddress: "It is on a stack, thread-local or optimised away. Make it static, or get it from k_object_alloc().",
		kobjects.ReasonDiscarded: "Nothing refers to it, so the linker dropped it.",
		kobjects.ReasonUserMemory: "It lies in an application's memory partition, where a user thread could forge it. " +
			"Define it without K_APP_DMEM or K_APP_BMEM (ZTEST_DMEM, ZTEST_BMEM).",
		kobjects.ReasonKernelStack:  "It is a stack for kernel threads only. Define a user thread's stack with K_THREAD_STACK_DEFINE.",
		kobjects.ReasonNoAPI:        "The device has no API, so no system call can take it.",
		kobjects.ReasonUnknownAPI:   "The device's API is not a struct that is tagged __subsystem. Tag the struct where it is defined.",
		kobjects.ReasonUnion:        "It is in a union, so its memory may hold something else. Move it out of the union.",
		kobjects.ReasonClass:        "Zephyr does not look into a C++ class or a base class. Make it a direct member of a struct, or a variable.",
		kobjects.ReasonStaticMember: "Zephyr does not see static members of C++ classes. Define it at namespace scope.",
		kobjects.ReasonVolatile:     "Zephyr does not look into volatile or _Atomic types. Remove the qualifier.",
		kobjects.ReasonForwardTypedef: "This Zephyr does not follow a typedef that the compiler describes before its struct. " +
			`Declare it with "struct NAME" instead of the typedef.`,
		kobjects.ReasonUnsizedExtern: "Zephyr skips an array that was first declared without its size. Put the size in the extern declaration.",
		kobjects.ReasonOptimised:     "Zephyr does not see variables that link-time optimisation has described anew. Build this file without LTO.",
	}[r]
}

// Keep drops all objects but those that cover an address such as "0x2000", or
// have the text in their symbol, type or file. It returns notes for the user.
func (l *KobjectList) Keep(pattern string) []string {
	text := strings.ToLower(pattern)
	matches := func(d Kobject) bool {
		return strings.Contains(strings.ToLower(d.Symbol+"\n"+d.Struct+"\n"+cell(d.Type, false)+"\n"+d.Location.text()), text)
	}
	if addr, err := strconv.ParseUint(text, 0, 64); err == nil && strings.HasPrefix(text, "0x") {
		matches = func(d Kobject) bool { return d.Address != nil && addr-*d.Address < max(d.Size, 1) }
	}
	l.Objects = slices.DeleteFunc(l.Objects, func(o kobjectListed) bool { return !matches(o.Kobject) })
	l.LeftOut = slices.DeleteFunc(l.LeftOut, func(o kobjectLeftOut) bool { return !matches(o.Kobject) })
	if len(l.Objects)+len(l.LeftOut) > 0 {
		return nil
	}
	return []string{fmt.Sprintf("nothing matches %q; an object on a stack or a heap has no fixed address, "+
		"and one in a file that was compiled without -g is not seen", pattern)}
}

func (d Kobject) addressCell() string {
	if d.Address == nil {
		return ""
	}
	return fmt.Sprintf("%#08x", *d.Address)
}

// shortTypeCell is as in "sem", "driver_uart", or "device" for one without a class.
func (d Kobject) shortTypeCell() string {
	if d.Struct == kobjects.StructStack {
		return "thread_stack"
	}
	return strings.ToLower(strings.TrimPrefix(cmp.Or(cell(d.Type, false), d.Struct), "K_OBJ_"))
}

// rows has the objects in the table, with no reason, and then the others.
func (l *KobjectList) rows() (rows []kobjectLeftOut) {
	for _, o := range l.Objects {
		rows = append(rows, kobjectLeftOut{Kobject: o.Kobject})
	}
	return append(rows, l.LeftOut...)
}

// Table has a row for each object. One that is left out has a reason.
func (l *KobjectList) Table() *table.Table {
	t := &table.Table{}
	for _, title := range []string{"ADDRESS", "TYPE", "STRUCT", "SYMBOL", "SIZE", "SOURCE", "LEFT OUT"} {
		t.Columns = append(t.Columns, table.Column{Title: title, Right: title == "SIZE"})
	}
	for _, o := range l.rows() {
		t.Add(o.addressCell(), cell(o.Type, false), o.Struct, o.Symbol, strconv.FormatUint(o.Size, 10), o.Location.text(), string(o.Reason))
	}
	return t
}

// WriteText writes the objects, then those left out under each reason.
func (l *KobjectList) WriteText(w io.Writer, style table.Style) error {
	var reasons []kobjects.Reason // in the order of their first objects; "" for those in the table
	groups := map[kobjects.Reason][]Kobject{}
	for _, o := range l.rows() {
		if groups[o.Reason] == nil {
			reasons = append(reasons, o.Reason)
		}
		groups[o.Reason] = append(groups[o.Reason], o.Kobject)
	}
	for i, reason := range reasons {
		if i > 0 {
			fmt.Fprintln(w)
		}
		if reason == "" {
			fmt.Fprintf(w, "%s (%d)\n", style.Paint("1", "Kernel objects"), len(groups[reason]))
		} else {
			fmt.Fprintf(w, "%s (%d)\n", style.Paint("1", "Left out: "+string(reason)), len(groups[reason]))
			fmt.Fprintln(w, strings.Join(table.Wrap(kobjectExplanation(reason), style.Width), "\n"))
		}
		if err := writeKobjects(w, style, groups[reason]); err != nil {
			return err
		}
	}
	return nil
}

// writeKobjects gives only the files' base names if their paths leave no room.
func writeKobjects(w io.Writer, style table.Style, objects []Kobject) error {
	const gaps, sourceColumn = 6, 2
	t := table.Table{Columns: []table.Column{{Title: "ADDRESS"}, {Title: "TYPE"}, {Title: "SOURCE"}, {Title: "SYMBOL"}}}
	var widths [4]int
	for _, d := range objects {
		row := []string{d.addressCell(), d.shortTypeCell(), d.Location.text(), d.Symbol}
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
