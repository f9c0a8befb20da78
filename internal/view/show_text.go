package view

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"zpost/internal/analysis/drivers"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
	"zpost/internal/text/document"
	"zpost/internal/text/prose"
	"zpost/internal/text/symbolname"
	"zpost/internal/text/table"
)

// WriteText lays the device out as a sheet.
func (i *DeviceInfo) WriteText(w io.Writer, style table.Style) error {
	s := &table.Sheet{}
	s.Heading(i.device.Title())
	s.Add("Handle", strconv.Itoa(i.Handle))
	s.Add("Symbol", symbolname.Readable(cell(i.Symbol, true)))
	i.writeNode(s)
	s.Add("Class", i.classText())
	s.Add("Driver", i.Source.text())
	s.Add("Init", i.Init.text())
	s.Add("Registers", showLines(i.Registers, showRegister.text)...)
	s.Add("Interrupts", showLines(i.Interrupts, showInterrupt.text)...)
	if len(i.Handlers) > 0 {
		s.Add("Handlers", showLines(i.Handlers, irqRow.text)...)
	}
	s.Add("Power", i.Power.text())
	s.Add("Config", i.Config.text())
	s.Add("Data", i.Data.text())
	s.Add("API", i.API.text())
	showWriteDependencies(s, "Requires", i.Requires)
	showWriteDependencies(s, "Supports", i.Supports)
	i.writeUse(s)
	if i.Config != nil && len(i.Config.Fields) > 0 {
		if i.Config.writable {
			s.Heading("Config fields, as they start out")
		} else {
			s.Heading("Config fields")
		}
		showWriteFields(s, i.Config.Fields, "")
	}
	if i.API != nil && len(i.API.Operations) > 0 {
		showWriteOperations(s, i.API.Operations)
	}
	return s.WriteText(w, style)
}

const showNone = "-"

// showLines gives a line for each item, or the mark for none or for unknown.
func showLines[T any](items []T, text func(T) string) []string {
	switch {
	case items == nil:
		return []string{table.Unknown}
	case len(items) == 0:
		return []string{showNone}
	}
	return convert.Each(items, text)
}

func showNumbered(d *firmware.Device) string { return fmt.Sprintf("%s (#%d)", d.Title(), d.Handle) }

func (i *DeviceInfo) writeNode(s *table.Sheet) {
	node := cell(i.Node, true)
	if i.Ordinal != nil {
		node += fmt.Sprintf(" (ordinal %d)", *i.Ordinal)
	} else if i.Node == nil && i.Compatibles != nil {
		node = showNone
	}
	s.Add("Node", node)
	addNames := func(label string, names []string) {
		if len(names) > 0 {
			s.Add(label, strings.Join(names, " "))
		}
	}
	addNames("Labels", i.Labels)
	addNames("Aliases", i.Aliases)
	addNames("Chosen as", i.Chosen)
	s.Add("Compatible", showLines(i.Compatibles, func(compatible string) string { return compatible })...)
	if i.Binding != nil {
		s.Add("Binding", *i.Binding)
	}
}

func (i *DeviceInfo) classText() string {
	if len(i.ParentClasses) > 0 {
		return cell(i.Class, true) + ", which extends " + strings.Join(i.ParentClasses, " and ")
	}
	return cmp.Or(cell(i.Class, i.device.ClassUnknown()), showNone)
}

func (i *showInit) text() string {
	if i == nil {
		return table.Unknown
	}
	var parts []string
	if i.Deferred {
		parts = append(parts, "deferred until device_init()")
	}
	if i.Level != nil {
		priority := cell(i.Priority, true)
		if i.Option != nil {
			priority += " (" + *i.Option + ")"
		}
		parts = append(parts, *i.Level, "priority "+priority)
	}
	if i.Function != nil {
		parts = append(parts, "calls "+*i.Function)
	}
	return strings.Join(parts, ", ")
}

func showNamed(name *string, text string) string {
	if name == nil {
		return text
	}
	return *name + ": " + text
}

func (r showRegister) text() string {
	var parts []string
	if r.Address != nil {
		parts = append(parts, fmt.Sprintf("%#x", r.Address))
	}
	if r.Size != nil {
		parts = append(parts, fmt.Sprintf("%#x bytes", r.Size))
	}
	return showNamed(r.Name, strings.Join(parts, ", "))
}

func (i showInterrupt) text() string {
	cells := showLines(i.Cells, func(c showCell) string { return fmt.Sprintf("%s %d", c.Name, c.Value) })
	return showNamed(i.Name, strings.Join(cells, ", ")+" on "+cell(i.Controller, true))
}

func (h irqRow) text() string {
	return showNamed(h.Name, "IRQ "+irqLines(h.Lines)+" -> "+h.HandlerText())
}

func (p showPower) text() string {
	parts := []string{"not managed"}
	switch {
	case !p.Enabled:
		parts[0] = "not managed: the build has no CONFIG_PM_DEVICE"
	case p.Managed == nil:
		parts[0] = table.Unknown
	case p.Action != nil:
		parts[0] = "managed by " + *p.Action
	case *p.Managed:
		parts[0] = "managed"
	}
	if p.IsDomain {
		parts = append(parts, "is a power domain")
	}
	if p.Domain != nil {
		parts = append(parts, "in the domain "+showNumbered(p.domain))
	}
	if document.OrZero(p.WakeupSource) {
		parts = append(parts, "wakeup source")
	}
	if document.OrZero(p.RuntimeAuto) {
		parts = append(parts, "asks for runtime management")
	}
	return strings.Join(parts, "; ")
}

func (o *showObject) text() string {
	switch {
	case o == nil:
		return showNone
	case o.Symbol == nil && o.Address != nil:
		return fmt.Sprintf("%#x, where the image has no object", *o.Address)
	}
	size := table.Unknown + " bytes"
	if o.Size != nil {
		size = prose.Count(*o.Size, "byte")
	}
	text := cell(o.Symbol, true) + ", " + size
	if o.Section != nil {
		text += " in " + *o.Section
	}
	if o.Type != nil {
		text += " (" + strings.TrimPrefix(*o.Type, "const ") + ")"
	}
	return text
}

func (a *showAPI) text() string {
	if a == nil {
		return showNone
	}
	symbol, section := a.cells()
	text := symbol + " in " + section
	if a.Type != nil {
		text += " (struct " + *a.Type + ")"
	}
	if a.Misplaced {
		text += "; outside its class's section: run zpost check"
	}
	return text
}

func showWriteDependencies(s *table.Sheet, heading string, dependencies []showDependency) {
	switch {
	case dependencies == nil:
		heading += " " + table.Unknown
	case len(dependencies) == 0:
		heading += " no device"
	}
	s.Heading(heading)
	for _, d := range dependencies {
		reasons := convert.Each(d.Routes, showRoute)
		if d.Injected {
			reasons = append(reasons, "injected by the driver")
		}
		if len(reasons) == 0 {
			reasons = []string{table.Unknown}
		}
		s.Add(fmt.Sprintf("#%d %s", d.Handle, d.device.Title()), reasons...)
	}
}

// showRoute reads "pinctrl-0 -> /pins/uart0_default, its parent".
func showRoute(r []showStep) string {
	text := cell(r[0].Property, true)
	for i, step := range r[1:] {
		text += " -> " + r[i].Node + ", its " + cell(step.Property, true)
	}
	return text
}

func showWriteFields(s *table.Sheet, fields []showField, indent string) {
	for _, f := range fields {
		// A struct of one member is only a longer name for that member.
		for f.Text == "" && len(f.Fields) == 1 && f.Omitted == 0 && !f.isUnion {
			outer := f.Name
			if f = f.Fields[0]; outer != "" && f.Name != "" && f.Name[0] != '[' {
				outer += "."
			}
			f.Name = outer + f.Name
		}
		s.Add(indent+cmp.Or(f.Name, "("+f.Type+")"), f.Text)
		if f.Text != "" {
			continue
		}
		showWriteFields(s, f.Fields, indent+"  ")
		if f.Omitted > 0 {
			s.Add(indent+"  ...", fmt.Sprintf("and %d more", f.Omitted))
		}
	}
}

func showWriteOperations(s *table.Sheet, operations []featureOperation) {
	s.Heading("Operations")
	for _, o := range operations {
		switch o.State {
		case drivers.Null:
			s.Add(o.Name, "null")
		case drivers.Stub:
			s.Add(o.Name, "stub: "+cell(o.Function, true)+" only returns "+o.ErrorText())
		case drivers.Unknown:
			s.Add(o.Name, cell(o.Function, true)+", which may be a stub")
		default:
			s.Add(o.Name, cell(o.Function, true))
		}
	}
	for _, o := range operations {
		if len(o.Code) > 0 {
			s.Heading(o.Name + ": " + cell(o.Function, true))
		}
		for _, instruction := range o.Code {
			s.Add(fmt.Sprintf("%x  %s", instruction.Address, instruction.Bytes), instruction.Text)
		}
	}
}
