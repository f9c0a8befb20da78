package view

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/analysis/irqs"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// IRQList has the shape of schemas/irqs.schema.json.
type IRQList struct {
	Schema     int          `json:"schema"`
	Source     *irqs.Source `json:"source"`
	Interrupts []irqRow     `json:"interrupts"`
	Unknowns

	found *irqs.List
}

type irqRow struct {
	IRQ      *int64      `json:"irq"`
	Level    *int        `json:"level"`
	Lines    []int       `json:"lines"`
	Status   irqs.Status `json:"status"`
	Reason   *string     `json:"reason"`
	Handler  *string     `json:"handler"`
	Argument *string     `json:"argument"`
	Direct   bool        `json:"direct"`
	Shared   bool        `json:"shared"`
	Conflict bool        `json:"conflict"`
	Device   *deviceRef  `json:"device"`
	Node     *string     `json:"node"`
	Name     *string     `json:"name"`
	Priority *int64      `json:"priority"`

	passesFunction bool
}

// IRQs lists the interrupts of a build.
func IRQs(b *firmware.Build) (*IRQList, error) {
	found, err := irqs.Of(b)
	if err != nil {
		return nil, err
	}
	l := &IRQList{document.Schema, document.OrNull(found.Source), convert.Each(found.Interrupts, irqRowOf), noUnknowns(), found}
	l.note(b, "nodes and unserved lines are", found.NoNodes)
	if found.Source == "" {
		l.note(b, "handlers are", found.Open)
	} else if found.Open != nil {
		l.Unknown = append(l.Unknown, "the list may be incomplete: "+found.Open.Error())
	}
	return l, nil
}

func irqRowOf(i irqs.Interrupt) irqRow {
	r := irqRow{
		IRQ: i.IRQ, Level: document.OrNull(len(i.Lines)), Lines: i.Lines, Status: i.Status, Name: document.OrNull(i.Name), Priority: i.Priority,
		Handler: document.OrNull(i.Handler), Argument: document.OrNull(i.Argument), Direct: i.Direct, Shared: i.Shared,
		Conflict: i.Conflict != 0, passesFunction: i.PassesFunction,
	}
	if i.Reason != nil {
		r.Reason = new(i.Reason.Error())
	}
	if i.Device != nil {
		r.Device = new(deviceRefOf(i.Device))
	}
	if i.Node != nil {
		r.Node = &i.Node.Path
	}
	return r
}

// irqLines spells a number as its lines, as in "11>3".
func irqLines(lines []int) string {
	return cmp.Or(strings.Join(convert.Each(lines, strconv.Itoa), ">"), table.Unknown)
}

func (i irqRow) kind() string {
	switch {
	case i.Direct && i.Conflict:
		return "direct, conflict"
	case i.Conflict:
		return "conflict"
	case i.Direct:
		return "direct"
	case i.Shared:
		return "shared"
	}
	return ""
}

// HandlerText tells people what serves the interrupt.
func (i irqRow) HandlerText() string {
	handler := cell(i.Handler, i.Status == irqs.Unknown)
	if i.passesFunction {
		handler += " (" + *i.Argument + ")"
	}
	if i.kind() != "" {
		handler += " (" + i.kind() + ")"
	}
	if i.Status == irqs.Unserved {
		return "(not served)"
	}
	return handler
}

// Table has one fact in each column.
func (l *IRQList) Table() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "IRQ", Right: true}, {Title: "Level", Right: true}, {Title: "Lines"}, {Title: "Status"}, {Title: "Handler"}, {Title: "Kind"},
		{Title: "Argument"}, {Title: "Device"}, {Title: "Node"}, {Title: "Name"}, {Title: "Priority", Right: true},
	}}
	for _, i := range l.Interrupts {
		t.Add(cell(i.IRQ, true), cell(i.Level, true), irqLines(i.Lines), string(i.Status), cell(i.Handler, false), i.kind(),
			cell(i.Argument, false), document.OrZero(i.Device).Name, cell(i.Node, false), cell(i.Name, false), cell(i.Priority, false))
	}
	return t
}

// WriteText has the columns that fit a terminal.
func (l *IRQList) WriteText(w io.Writer, style table.Style) error {
	t := &table.Table{Columns: []table.Column{
		{Title: "IRQ", Right: true}, {Title: "Level", Right: true}, {Title: "Handler", Wrap: true}, {Title: "Device", Wrap: true},
		{Title: "Name"}, {Title: "Priority", Right: true},
	}}
	for _, i := range l.Interrupts {
		owner := ""
		if i.Device != nil {
			owner = i.Device.device.Title()
		} else if i.Node != nil {
			owner = *i.Node + " (no device)"
		}
		t.Add(irqLines(i.Lines), cell(i.Level, true), i.HandlerText(), owner, cell(i.Name, false), cell(i.Priority, false))
	}
	return t.WriteText(w, style)
}

// Notes adds the reasons of single interrupts, which a table has no place for.
func (l *IRQList) Notes() []string {
	return slices.Concat(l.Unknown, irqNotes(l.found.Interrupts, l.found.Open))
}

// irqNotes has a note for each reason why handlers are unknown, but the one that was told.
func irqNotes(interrupts []irqs.Interrupt, told error) []string {
	var reasons []error
	lines := map[error][]string{}
	for _, i := range interrupts {
		if lines[i.Reason] == nil && i.Reason != nil && !errors.Is(i.Reason, told) {
			reasons = append(reasons, i.Reason)
		}
		lines[i.Reason] = append(lines[i.Reason], irqLines(i.Lines))
	}
	return convert.Each(reasons, func(reason error) string {
		const few = 8
		numbers := slices.Compact(lines[reason])
		if len(numbers) > few {
			numbers = append(numbers[:few], "...")
		}
		return fmt.Sprintf("the handler is unknown for IRQ %s: %s", strings.Join(numbers, ", "), reason)
	})
}
