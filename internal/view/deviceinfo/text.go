package deviceinfo

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"zpost/internal/analysis/drivers"
	"zpost/internal/analysis/irqs"
	"zpost/internal/text/prose"
	"zpost/internal/text/symbolname"
	"zpost/internal/text/table"
)

// Sheet lays the device out for a terminal.
func (i *Info) Sheet() *table.Sheet {
	s := &table.Sheet{}
	s.Heading(i.title)
	s.Add("Handle", strconv.Itoa(i.Handle))
	s.Add("Symbol", symbolname.Readable(known(i.Symbol)))
	i.addNode(s)
	s.Add("Class", i.classText())
	s.Add("Driver", i.Source.text())
	s.Add("Init", i.Init.text())
	s.Add("Registers", each(i.Registers, Register.text)...)
	s.Add("Interrupts", each(i.Interrupts, Interrupt.text)...)
	if len(i.Handlers) > 0 {
		s.Add("Handlers", each(i.Handlers, handlerText)...)
	}
	s.Add("Power", i.powerText())
	s.Add("Config", i.Config.text())
	s.Add("Data", i.Data.text())
	s.Add("API", i.API.text())
	addDependencies(s, "Requires", i.Requires)
	addDependencies(s, "Supports", i.Supports)
	if i.Config != nil && len(i.Config.Fields) > 0 {
		if i.Config.writable {
			s.Heading("Config fields, as they start out")
		} else {
			s.Heading("Config fields")
		}
		addFields(s, i.Config.Fields, "")
	}
	if i.API != nil && len(i.API.Operations) > 0 {
		addOperations(s, i.API.Operations)
	}
	return s
}

const none = "-"

func known(text *string) string {
	if text == nil {
		return table.Unknown
	}
	return *text
}

// each gives a line for each item, or the mark for none or for unknown.
func each[T any](items []T, text func(T) string) []string {
	if items == nil {
		return []string{table.Unknown}
	}
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = text(item)
	}
	if len(lines) == 0 {
		return []string{none}
	}
	return lines
}

func (i *Info) addNode(s *table.Sheet) {
	node := known(i.Node)
	if i.Ordinal != nil {
		node += fmt.Sprintf(" (ordinal %d)", *i.Ordinal)
	} else if i.Node == nil && i.Compatibles != nil {
		node = none
	}
	s.Add("Node", node)
	for _, names := range []struct {
		label string
		list  []string
	}{{"Labels", i.Labels}, {"Aliases", i.Aliases}, {"Chosen as", i.Chosen}} {
		if len(names.list) > 0 {
			s.Add(names.label, strings.Join(names.list, " "))
		}
	}
	s.Add("Compatible", each(i.Compatibles, func(compatible string) string { return compatible })...)
	if i.Binding != nil {
		s.Add("Binding", *i.Binding)
	}
}

func (i *Info) classText() string {
	switch {
	case i.Class == nil && !i.classUnknown:
		return none
	case len(i.ParentClasses) > 0:
		return known(i.Class) + ", which extends " + strings.Join(i.ParentClasses, " and ")
	}
	return known(i.Class)
}

func (s *Source) text() string {
	switch {
	case s == nil:
		return table.Unknown
	case s.Line == nil:
		return s.File
	}
	return fmt.Sprintf("%s:%d", s.File, *s.Line)
}

func (i *Init) text() string {
	if i == nil {
		return table.Unknown
	}
	var parts []string
	if i.Deferred {
		parts = append(parts, "deferred until device_init()")
	}
	if i.Level != nil {
		priority := table.Unknown
		if i.Priority != nil {
			priority = strconv.Itoa(*i.Priority)
		}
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

func named(name *string, text string) string {
	if name == nil {
		return text
	}
	return *name + ": " + text
}

func (r Register) text() string {
	var parts []string
	if r.Address != nil {
		parts = append(parts, fmt.Sprintf("%#x", r.Address))
	}
	if r.Size != nil {
		parts = append(parts, fmt.Sprintf("%#x bytes", r.Size))
	}
	return named(r.Name, strings.Join(parts, ", "))
}

func (i Interrupt) text() string {
	cells := each(i.Cells, func(c Cell) string { return fmt.Sprintf("%s %d", c.Name, c.Value) })
	return named(i.Name, strings.Join(cells, ", ")+" on "+known(i.Controller))
}

func handlerText(h irqs.Interrupt) string {
	return named(h.Name, "IRQ "+h.LinesText()+" -> "+h.HandlerText())
}

func (i *Info) powerText() string {
	p := i.Power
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
		parts = append(parts, fmt.Sprintf("in the domain %s (#%d)", i.domainTitle, *p.Domain))
	}
	if p.WakeupSource != nil && *p.WakeupSource {
		parts = append(parts, "wakeup source")
	}
	if p.RuntimeAuto != nil && *p.RuntimeAuto {
		parts = append(parts, "asks for runtime management")
	}
	return strings.Join(parts, "; ")
}

func (o *Object) text() string {
	switch {
	case o == nil:
		return none
	case o.Symbol == nil && o.Address != nil:
		return fmt.Sprintf("%#x, where the image has no object", *o.Address)
	}
	size := table.Unknown + " bytes"
	if o.Size != nil {
		size = prose.Count(*o.Size, "byte")
	}
	text := known(o.Symbol) + ", " + size
	if o.Section != nil {
		text += " in " + *o.Section
	}
	if o.Type != nil {
		text += " (" + strings.TrimPrefix(*o.Type, "const ") + ")"
	}
	return text
}

func (a *API) text() string {
	if a == nil {
		return none
	}
	text := symbolname.Readable(known(a.Symbol)) + " in " + known(a.Section)
	if a.Type != nil {
		text += " (struct " + *a.Type + ")"
	}
	if a.Misplaced {
		text += "; outside its class's section: run zpost check"
	}
	return text
}

func addDependencies(s *table.Sheet, heading string, dependencies []Dependency) {
	switch {
	case dependencies == nil:
		heading += " " + table.Unknown
	case len(dependencies) == 0:
		heading += " no device"
	}
	s.Heading(heading)
	for _, d := range dependencies {
		var reasons []string
		for _, route := range d.Routes {
			reasons = append(reasons, route.text())
		}
		if d.Injected {
			reasons = append(reasons, "injected by the driver")
		}
		if len(reasons) == 0 {
			reasons = []string{table.Unknown}
		}
		s.Add(fmt.Sprintf("#%d %s", d.Handle, d.title), reasons...)
	}
}

// text reads "pinctrl-0 -> /pins/uart0_default, its parent".
func (r Route) text() string {
	text := known(r[0].Property)
	for i, edge := range r[1:] {
		text += " -> " + r[i].Node + ", its " + known(edge.Property)
	}
	return text
}

func addFields(s *table.Sheet, fields []drivers.Field, indent string) {
	for _, f := range fields {
		// A struct of one member is only a longer name for that member.
		for f.Text == "" && len(f.Fields) == 1 && f.Omitted == 0 && !strings.HasPrefix(f.Type, "union") {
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
		addFields(s, f.Fields, indent+"  ")
		if f.Omitted > 0 {
			s.Add(indent+"  ...", fmt.Sprintf("and %d more", f.Omitted))
		}
	}
}

func addOperations(s *table.Sheet, operations []Operation) {
	s.Heading("Operations")
	for _, o := range operations {
		switch o.State {
		case drivers.Null:
			s.Add(o.Name, "null")
		case drivers.Stub:
			s.Add(o.Name, "stub: "+known(o.Function)+" only returns "+o.ErrorText())
		default:
			s.Add(o.Name, known(o.Function))
		}
	}
	for _, o := range operations {
		if len(o.Code) > 0 {
			s.Heading(o.Name + ": " + known(o.Function))
		}
		for _, instruction := range o.Code {
			s.Add(fmt.Sprintf("%x  %s", instruction.Address, instruction.Bytes), instruction.Text)
		}
	}
}
