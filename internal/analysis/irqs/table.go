package irqs

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// cells is an interrupt as text. An empty cell means none.
type cells struct{ irq, level, lines, kind, priority, device string }

func (i *Interrupt) cells() cells {
	c := cells{irq: table.Unknown, level: table.Unknown, lines: table.Unknown}
	if i.Level != nil {
		c.level, c.lines = strconv.Itoa(*i.Level), strings.ReplaceAll(table.Numbers(i.Lines), " ", ">")
	}
	if i.IRQ != nil {
		c.irq = strconv.FormatInt(*i.IRQ, 10)
	}
	if i.Priority != nil {
		c.priority = strconv.FormatInt(*i.Priority, 10)
	}
	if i.Device != nil {
		c.device = i.Device.Name
	}
	switch {
	case i.Direct:
		c.kind = "direct"
	case i.Shared:
		c.kind = "shared"
	}
	return c
}

// HandlerText tells people what serves the interrupt.
func (i Interrupt) HandlerText() string {
	handler := document.OrZero(i.Handler)
	if i.passesFunction {
		handler += " (" + *i.Argument + ")"
	}
	switch kind := i.cells().kind; {
	case i.Status == Unserved:
		return "(not served)"
	case i.Status == Unknown:
		return table.Unknown
	case kind != "":
		return handler + " (" + kind + ")"
	}
	return handler
}

// LinesText spells the number as its lines, as in "11>3".
func (i Interrupt) LinesText() string { return i.cells().lines }

// Table has one fact in each column, for CSV and Markdown.
func (l *List) Table() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "IRQ", Right: true}, {Title: "Level", Right: true}, {Title: "Lines"}, {Title: "Status"}, {Title: "Handler"}, {Title: "Kind"},
		{Title: "Argument"}, {Title: "Device"}, {Title: "Node"}, {Title: "Name"}, {Title: "Priority", Right: true},
	}}
	for _, i := range l.Interrupts {
		c := i.cells()
		t.Add(c.irq, c.level, c.lines, string(i.Status), document.OrZero(i.Handler), c.kind,
			document.OrZero(i.Argument), c.device, document.OrZero(i.Node), document.OrZero(i.Name), c.priority)
	}
	return t
}

// CompactTable fits a terminal.
func (l *List) CompactTable() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "IRQ", Right: true}, {Title: "Level", Right: true}, {Title: "Handler", Wrap: true}, {Title: "Device", Wrap: true},
		{Title: "Name"}, {Title: "Priority", Right: true},
	}}
	for _, i := range l.Interrupts {
		c := i.cells()
		owner := cmp.Or(document.OrZero(i.Node), c.device)
		if i.Node != nil && i.Device == nil {
			owner += " (no device)"
		}
		t.Add(c.lines, c.level, i.HandlerText(), owner, document.OrZero(i.Name), c.priority)
	}
	return t
}

// Notes says why values are unknown, for the formats that have no place for it.
func (l *List) Notes() []string {
	notes := slices.Clone(l.Unknown)
	var reasons []string
	lines := map[string][]string{}
	for _, i := range l.Interrupts {
		if i.Reason == nil {
			continue
		}
		if lines[*i.Reason] == nil {
			reasons = append(reasons, *i.Reason)
		}
		lines[*i.Reason] = append(lines[*i.Reason], i.cells().lines)
	}
	for _, reason := range reasons {
		const few = 8
		numbers := slices.Compact(lines[reason])
		if len(numbers) > few {
			numbers = append(numbers[:few], "...")
		}
		if !slices.ContainsFunc(l.Unknown, func(note string) bool { return strings.HasSuffix(note, reason) }) {
			notes = append(notes, fmt.Sprintf("the handler is unknown for IRQ %s: %s", strings.Join(numbers, ", "), reason))
		}
	}
	return notes
}
