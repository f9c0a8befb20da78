package query

import (
	"fmt"
	"strconv"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/dt/header"
	"zpost/internal/text/convert"
	"zpost/internal/text/escape"
)

// Macro is a macro that Zephyr generates for a node.
type Macro struct {
	Name     string
	Value    string // as C text
	Property string // the property path that it stands for, or ""
}

// Generated answers questions about the macros of a tree. They differ among
// Zephyr's releases, so the build's own header decides where there is one.
// Without it, the macros that hold the tree's values are worked out.
type Generated struct {
	Tree   *dt.Tree
	Header header.Sections // may be nil
	// SingleLevel is set if the build is known to lack CONFIG_MULTI_LEVEL_INTERRUPTS.
	SingleLevel bool
}

// Macros returns a node's macros.
func (g Generated) Macros(n *dt.Node) ([]Macro, error) {
	d, err := n.Details()
	if err != nil {
		return nil, err
	}
	list := macroList{prefix: n.Macro()}
	list.addIdentity(n, d)
	list.addDecodedForms(d)
	for _, p := range d.Properties {
		if !p.Undeclared {
			list.addProperty(p)
		}
	}
	if g.Header == nil {
		return list.macros, nil
	}
	return list.inHeader(g.Header[n.Path]), nil
}

type macroList struct {
	prefix string
	macros []Macro
}

// inHeader returns the macros that the header has in the node's section, with what the list knows of them.
func (l *macroList) inHeader(section string) []Macro {
	properties := make(map[string]string, len(l.macros))
	for _, m := range l.macros {
		properties[m.Name] = m.Property
	}
	var macros []Macro
	values := map[string]string{}
	for name, value := range header.Defines(section) {
		// The last node's section runs on into the macros of the whole tree.
		if strings.HasPrefix(name, "DT_CHOSEN_") || strings.HasPrefix(name, "DT_FOREACH_") {
			break
		}
		if _, repeated := values[name]; repeated || !strings.HasPrefix(name, l.prefix+"_") {
			continue
		}
		if target, ok := values[value]; ok { // a macro by name stands for one by index
			value = target
		}
		values[name] = onOneLine(value)
		property, ok := properties[name]
		if rest, isProperty := strings.CutPrefix(name, l.prefix+"_P_"); !ok && isProperty {
			property = properties[l.prefix+"_P_"+leadingName(rest)+"_EXISTS"]
		}
		macros = append(macros, Macro{name, values[name], property})
	}
	return macros
}

// onOneLine puts a macro's value on one line and drops the comments that repeat a number.
func onOneLine(value string) string {
	if strings.Contains(value, `"`) {
		return value
	}
	var kept []string
	words := strings.Fields(value)
	for i := 0; i < len(words); i++ {
		switch {
		case words[i] == `\`:
		case words[i] == "/*" && i+2 < len(words) && len(kept) > 0 && strings.HasPrefix(strings.TrimPrefix(words[i+1], "-"), "0x"):
			kept[len(kept)-1] += strings.TrimPrefix(words[i+2], "*/")
			i += 2
		default:
			kept = append(kept, words[i])
		}
	}
	return strings.Join(kept, " ")
}

// add adds a macro, unless there is no value for it.
func (l *macroList) add(suffix, property string, value dt.Value) {
	if dt.IsNil(value) {
		return
	}
	if n, isNode := value.(*dt.Node); isNode {
		value = n.Macro()
	}
	l.macros = append(l.macros, Macro{l.prefix + suffix, fmt.Sprint(value), property})
}

func (l *macroList) addIdentity(n *dt.Node, d *dt.Details) {
	l.add("_PATH", "path", quote(n.Path))
	l.add("_FULL_NAME", "name", quote(n.Name))
	l.add("_PARENT", "parent", n.Parent)
	l.add("_CHILD_NUM", "children/len", len(n.Children))
	l.add("_ORD", "ordinal", n.Ordinal)
	l.add("_REQUIRES_ORDS", "depends-on", ordinals(n.DependsOn))
	l.add("_SUPPORTS_ORDS", "required-by", ordinals(n.RequiredBy))
	l.add("_EXISTS", "", 1)
	for _, bus := range d.OnBuses {
		l.add("_BUS_"+escape.MacroName(bus), "bus/types", 1)
	}
	l.add("_BUS", "bus/controller", d.Bus)
	for _, compatible := range n.Compatibles {
		l.add("_COMPAT_MATCHES_"+escape.MacroName(compatible), "compatible", 1)
	}
	l.add("_STATUS_"+escape.MacroName(n.Status), "status", 1)
}

func ordinals(nodes []*dt.Node) string {
	if len(nodes) == 0 {
		return "/* nothing */"
	}
	items := convert.Each(nodes, func(n *dt.Node) string { return fmt.Sprintf("%d, /* %s */", n.Ordinal, n.Path) })
	return strings.Join(items, " ")
}

// entry is one way to name an entry of a list: in a macro, and in a property path.
type entry struct{ suffix, path string }

func byIndex(suffix, path string, index int) entry {
	return entry{suffix + "_IDX_" + strconv.Itoa(index), path + "/" + strconv.Itoa(index)}
}

// spellings returns an entry by index and, if it has a name, by that.
func spellings(suffix, path string, index int, name, identifier string) []entry {
	entries := []entry{byIndex(suffix, path, index)}
	if name != "" {
		entries = append(entries, entry{suffix + "_NAME_" + identifier, path + "/" + name})
	}
	return entries
}

func (l *macroList) addDecodedForms(d *dt.Details) {
	l.add("_REG_NUM", "reg/len", len(d.Registers))
	for i, r := range d.Registers {
		for _, e := range spellings("_REG", "reg", i, r.Name, r.Name) {
			l.add(e.suffix+"_EXISTS", e.path, 1)
			l.add(e.suffix+"_VAL_ADDRESS", e.path+"/address", r.Address)
			l.add(e.suffix+"_VAL_SIZE", e.path+"/size", r.Size)
		}
	}
	l.add("_RANGES_NUM", "ranges/len", len(d.Ranges))
	for i, r := range d.Ranges {
		e := byIndex("_RANGES", "ranges", i)
		l.add(e.suffix+"_EXISTS", e.path, 1)
		l.add(e.suffix+"_VAL_CHILD_BUS_FLAGS", e.path+"/child-flags", r.ChildFlags)
		l.add(e.suffix+"_VAL_CHILD_BUS_ADDRESS", e.path+"/child-address", r.ChildAddress)
		l.add(e.suffix+"_VAL_PARENT_BUS_ADDRESS", e.path+"/parent-address", r.ParentAddress)
		l.add(e.suffix+"_VAL_LENGTH", e.path+"/length", r.Length)
	}
	l.add("_IRQ_NUM", "interrupts/len", len(d.Interrupts))
	if len(d.Interrupts) == 0 {
		l.add("_IRQ_LEVEL", "interrupts/0/level", 0)
	} else if level := d.Interrupts[0].Level; level > 0 {
		l.add("_IRQ_LEVEL", "interrupts/0/level", level)
	}
	l.addSpecifiers("_IRQ", "interrupts", "_CONTROLLER", d.Interrupts)
	l.add("_PINCTRL_NUM", "pinctrl/len", len(d.PinStates))
	for i, state := range d.PinStates {
		entries := spellings("_PINCTRL", "pinctrl", i, state.Name, escape.CToken(state.Name))
		l.add(entries[0].suffix+"_EXISTS", entries[0].path, 1)
		if state.Name == "" {
			continue
		}
		l.add(entries[0].suffix+"_TOKEN", entries[0].path+"/name", escape.CToken(state.Name))
		l.add(entries[0].suffix+"_UPPER_TOKEN", entries[0].path+"/name", strings.ToUpper(escape.CToken(state.Name)))
		named := entries[1]
		l.add(named.suffix+"_EXISTS", named.path, 1)
		l.add(named.suffix+"_IDX", named.path, i)
		for j, n := range state.Nodes {
			e := byIndex(named.suffix, named.path+"/nodes", j)
			l.add(e.suffix+"_PH", e.path, n)
		}
	}
}

func (l *macroList) addSpecifiers(suffix, path, controller string, specifiers []dt.Specifier) {
	for i, s := range specifiers {
		for _, e := range spellings(suffix, path, i, s.Name, escape.MacroName(s.Name)) {
			if s.Controller == nil && s.Cells == nil {
				l.add(e.suffix+"_EXISTS", e.path, 0)
				continue
			}
			if suffix != "_IRQ" || strings.Contains(e.suffix, "_IDX_") {
				l.add(e.suffix+"_EXISTS", e.path, 1)
			}
			l.add(e.suffix+controller, e.path+"/controller", s.Controller)
			for _, cell := range s.Cells {
				name := e.suffix + "_VAL_" + escape.MacroName(cell.Name)
				l.add(name, e.path+"/"+cell.Name, cell.Value)
				l.add(name+"_EXISTS", e.path+"/"+cell.Name, 1)
			}
		}
	}
}

func (l *macroList) addProperty(p dt.Property) {
	suffix, path := "_P_"+escape.MacroName(p.Name), p.Name
	// These have decoded forms of the same name, and no length macro.
	hasDecodedForm := p.Name == "reg" || p.Name == "interrupts" || p.Name == "ranges" || p.Name == "dma-ranges"
	if hasDecodedForm {
		path = "properties/" + path
	}
	l.add(suffix+"_EXISTS", path, 1)
	if p.Type == dt.Path || p.Type == dt.Compound {
		return
	}
	switch value := p.Value().(type) {
	case nil:
	case bool:
		l.add(suffix, path, map[bool]int{true: 1}[value])
	case dt.List:
		if !hasDecodedForm {
			l.add(suffix+"_LEN", path+"/len", len(value.Items))
		}
		if p.Type == dt.PhandleArray {
			l.addSpecifiers(suffix, path, "_PH", p.Specifiers)
			return
		}
		items := make([]string, len(value.Items))
		for i, item := range value.Items {
			l.addItem(byIndex(suffix, path, i), item)
			items[i] = fmt.Sprint(cValue(item))
		}
		if p.Type != dt.Phandles {
			l.add(suffix, path, "{"+strings.Join(items, ", ")+"}")
		}
	default:
		l.add(suffix, path, cValue(value))
		if p.Type != dt.Int { // a string or a phandle also serves as a list of one
			l.add(suffix+"_LEN", path, 1)
			l.addItem(entry{suffix + "_IDX_0", path}, value)
		}
	}
}

func (l *macroList) addItem(e entry, item dt.Value) {
	l.add(e.suffix+"_EXISTS", e.path, 1)
	l.add(e.suffix, e.path, cValue(item))
	if n, ok := item.(*dt.Node); ok {
		l.add(e.suffix+"_PH", e.path, n)
	}
}

func cValue(value dt.Value) dt.Value {
	if text, ok := value.(string); ok {
		return quote(text)
	}
	return value
}

// quote writes a string as Zephyr's header does.
func quote(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`).Replace(text) + `"`
}
