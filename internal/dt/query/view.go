package query

import (
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/text/escape"
)

// factNames lists the first steps of a property path that every node understands.
func factNames() []string {
	return []string{
		"path", "name", "device-name", "ordinal", "macro", "labels", "status", "parent", "children",
		"depends-on", "required-by", "binding", "bus", "properties",
	}
}

// View returns a node's properties, with registers, interrupts, pin control
// states and ranges in their decoded forms.
func View(n *dt.Node) (Record, error) {
	d, err := n.Details()
	if err != nil {
		return nil, err
	}
	view := decodedForms(d)
	decoded := len(view)
	for _, field := range properties(d) {
		replaced := func(f Field) bool { return escape.MacroName(f.Name) == escape.MacroName(field.Name) }
		if !slices.ContainsFunc(view[:decoded], replaced) {
			view = append(view, field)
		}
	}
	return view, nil
}

// Properties returns a node's properties as they are written, with the binding's defaults.
func Properties(n *dt.Node) (Record, error) {
	d, err := n.Details()
	if err != nil {
		return nil, err
	}
	return properties(d), nil
}

// member takes the first step from a node whose details are known to be sound.
// A decoded form hides the property of its name, and a property hides a fact.
func member(n *dt.Node, step string) Value {
	d, _ := n.Details()
	name := strings.ReplaceAll(step, "_", "-")
	switch name {
	case "status": // also where the source leaves it out, or spells it "ok"
		return n.Status
	case "reg", "interrupts", "pinctrl", "ranges", "gpio-ranges":
		if form := follow(decodedForms(d), name); form != nil {
			return form
		}
	}
	names := make([]string, len(d.Properties))
	for i, p := range d.Properties {
		names[i] = p.Name
	}
	if i := indexOf(names, step); i >= 0 {
		return propertyValue(d.Properties[i])
	}
	return fact(n, d, name)
}

func decodedForms(d *dt.Details) Record {
	forms := Record{
		{"reg", namedList(d.Registers, func(r dt.Register) (string, Value) {
			return r.Name, Record{}.with("name", r.Name).with("address", r.Address).with("size", r.Size)
		})},
		{"interrupts", namedList(d.Interrupts, specifier)},
		{"pinctrl", namedList(d.PinStates, func(s dt.PinState) (string, Value) {
			return s.Name, Record{}.with("name", s.Name).with("nodes", listOf(s.Nodes))
		})},
		{"ranges", namedList(d.Ranges, func(r dt.Range) (string, Value) {
			return "", Record{}.with("child-flags", r.ChildFlags).with("child-address", r.ChildAddress).
				with("parent-address", r.ParentAddress).with("length", r.Length)
		})},
		{"gpio-ranges", namedList(d.GPIORanges, func(r dt.GPIORange) (string, Value) {
			return "", Record{{"controller", r.Controller}, {"gpio-offset", r.GPIOOffset}, {"pin-offset", r.PinOffset}, {"count", r.Count}}
		})},
	}
	return slices.DeleteFunc(forms, func(f Field) bool { return len(f.Value.(List).Items) == 0 })
}

func specifier(s dt.Specifier) (string, Value) {
	record := Record{}.with("controller", s.Controller)
	for _, cell := range s.Cells {
		record = append(record, Field{cell.Name, cell.Value})
	}
	if _, taken := s.Cell("name"); !taken {
		record = record.with("name", s.Name)
	}
	if _, taken := s.Cell("level"); !taken && s.Level > 0 {
		record = record.with("level", int64(s.Level))
	}
	if number, ok := s.EncodedIRQ(); ok {
		record = record.with("encoded", number)
	}
	return s.Name, record
}

func properties(d *dt.Details) Record {
	record := make(Record, 0, len(d.Properties))
	for _, p := range d.Properties {
		if value := propertyValue(p); value != nil {
			record = append(record, Field{p.Name, value})
		}
	}
	return record
}

// propertyValue returns nil for a type that zpost does not know.
func propertyValue(p dt.Property) Value {
	switch p.Type {
	case dt.Boolean:
		return p.Bool
	case dt.Int:
		return p.Ints[0]
	case dt.Array, dt.Bytes, dt.Compound:
		return listOf(p.Ints)
	case dt.String:
		return p.Strings[0]
	case dt.StringArray:
		return listOf(p.Strings)
	case dt.Phandle, dt.Path:
		return p.Nodes[0]
	case dt.Phandles:
		return listOf(p.Nodes)
	case dt.PhandleArray:
		return namedList(p.Specifiers, specifier)
	}
	return nil
}

// fact returns one of factNames, or nil if the node has no value for it.
func fact(n *dt.Node, d *dt.Details, name string) Value {
	var facts Record
	switch name {
	case "path":
		return n.Path
	case "name":
		return n.Name
	case "device-name":
		return n.DeviceName()
	case "macro":
		return n.Macro()
	case "labels":
		return listOf(n.Labels)
	case "children":
		return namedList(n.Children, func(child *dt.Node) (string, Value) { return child.Name, child })
	case "depends-on":
		return listOf(n.DependsOn)
	case "required-by":
		return listOf(n.RequiredBy)
	case "properties":
		return properties(d)
	}
	switch {
	case name == "ordinal" && n.Ordinal >= 0:
		return int64(n.Ordinal)
	case name == "parent" && n.Parent != nil:
		return n.Parent
	case name == "binding" && d.Binding != nil:
		return facts.with("compatible", d.Binding.Compatible).with("file", d.Binding.ShortFile())
	case name == "bus" && d.Bus != nil:
		return facts.with("controller", d.Bus).with("types", listOf(d.OnBuses))
	}
	return nil
}
