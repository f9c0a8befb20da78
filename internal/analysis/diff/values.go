package diff

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/text/convert"
)

// value is a property's value, with paths for references. The zero value is
// that of a property which is not there.
type value struct {
	// text is for people. cells is what is compared: it lacks the names and the
	// grouping, which come from bindings and so differ between releases.
	text, cells string
	unknown     bool
	notInHeader bool
}

// valuesOf gives a node's properties by name.
func valuesOf(d *dt.Details) map[string]value {
	values := map[string]value{}
	for _, p := range d.Properties {
		switch p.Name {
		case "phandle": // a number that any edit of the tree may shift
		case "status": // only enabled nodes are compared, whether or not they say so
		case "interrupt-parent", "interrupt_parent", "interrupts-extended", "interrupts_extended": // in "interrupts" below
		default:
			if p.Type != dt.Boolean || p.Bool {
				values[p.Name] = valueOf(p)
			}
		}
	}
	// These two also depend on the node's ancestors.
	if len(d.Interrupts) > 0 {
		values["interrupts"] = joined(convert.Each(d.Interrupts, specifierValue))
	}
	if len(d.Registers) > 0 {
		values["reg"] = joined(convert.Each(d.Registers, registerValue))
	}
	return values
}

func valueOf(p dt.Property) (v value) {
	switch p.Type {
	case dt.Boolean:
		v = value{text: "true", cells: "1"}
	case dt.Int, dt.Array, dt.Bytes, dt.Compound:
		v = joined(numberValues(p))
	case dt.String, dt.StringArray:
		v = joined(convert.Each(p.Strings, func(s string) value { return plain(`"` + s + `"`) }))
	case dt.Phandle, dt.Path, dt.Phandles:
		v = joined(convert.Each(p.Nodes, nodeValue))
	case dt.PhandleArray:
		v = joined(convert.Each(p.Specifiers, specifierValue))
	default:
		v.unknown = true
	}
	v.notInHeader = p.Undeclared || p.Type == dt.Compound || p.Type == dt.Path
	return v
}

// numberValues puts a path in place of each phandle among a property's numbers.
func numberValues(p dt.Property) (values []value) {
	for i := 0; i < len(p.Ints); i++ {
		node := p.References[i]
		if node == nil {
			values = append(values, numberValue(p.Ints[i]))
			continue
		}
		values = append(values, nodeValue(node))
		if p.Type == dt.Compound {
			i += 3 // the rest of the phandle's bytes
		}
	}
	return values
}

func numberValue(n int64) value { return plain(strconv.FormatInt(n, 10)) }

func nodeValue(node *dt.Node) value {
	if node == nil {
		return plain("0") // as the source writes an empty entry
	}
	return plain(node.Path)
}

func specifierValue(s dt.Specifier) value {
	v := nodeValue(s.Controller)
	v.unknown = s.Controller == nil && len(s.Cells) > 0
	for _, cell := range s.Cells {
		v.text += fmt.Sprintf(" %s=%d", cell.Name, cell.Value)
		v.cells += fmt.Sprintf(" %d", cell.Value)
	}
	return v
}

func registerValue(r dt.Register) value {
	var parts []string
	for _, number := range []*big.Int{r.Address, r.Size} {
		if number != nil {
			parts = append(parts, fmt.Sprintf("%#x", number))
		}
	}
	return plain(strings.Join(parts, " "))
}

func plain(text string) value { return value{text: text, cells: text} }

func joined(items []value) (v value) {
	var texts, cells []string
	for _, item := range items {
		texts, cells, v.unknown = append(texts, item.text), append(cells, item.cells), v.unknown || item.unknown
	}
	v.text, v.cells = cmp.Or(strings.Join(texts, ", "), "empty"), strings.Join(cells, " ")
	return v
}
