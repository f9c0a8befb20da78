package dt

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"zpost/internal/text/document"
)

// ParseExport reads back an Export in JSON or YAML, as text in UTF-8. The
// devices are nil if it was made without an image. Fields that follow from
// others, such as a node's macro, are not read.
func ParseExport(path string, text []byte) (*Tree, []Device, error) {
	r := importer{tree: newTree(path), byPath: map[string]*Node{}}
	var e Export
	err := decodeExport(text, &e)
	if err == nil {
		err = r.read(&e)
	}
	if err != nil {
		return nil, nil, fileError(path, err, "write it again with zpost dt export")
	}
	return r.tree, e.Devices, nil
}

type importer struct {
	tree   *Tree
	byPath map[string]*Node
	err    error // the first reference that leads nowhere
}

func (r *importer) read(e *Export) error {
	switch {
	case e.Schema > document.Schema:
		return fmt.Errorf("its schema %d is newer than this zpost, which reads schema %d", e.Schema, document.Schema)
	case e.Schema != document.Schema || len(e.Nodes) == 0:
		return errors.New(`not a devicetree export, which has "schema" and "nodes"`)
	}
	t := r.tree
	t.FromHeader, t.decode = e.FromHeader, func() error { return nil }
	for _, from := range e.Nodes {
		if !strings.HasPrefix(from.Path, "/") || r.byPath[from.Path] != nil {
			return fmt.Errorf("node path %.200q is malformed or repeated", from.Path)
		}
		n := &Node{
			Path: from.Path, Name: nameOf(from.Path), Ordinal: *cmp.Or(from.Ordinal, new(-1)),
			Labels: from.Labels, Status: cmp.Or(from.Status, "okay"), Compatibles: from.Compatibles,
		}
		t.Nodes, r.byPath[n.Path] = append(t.Nodes, n), n
	}
	position := map[*Node]int{}
	for i := range e.Nodes {
		if err := r.readNode(t.Nodes[i], &e.Nodes[i], position); err != nil {
			return fmt.Errorf("node %.200q: %w", t.Nodes[i].Path, err)
		}
	}
	if err := t.linkByPath(r.byPath, position); err != nil {
		return err
	}
	r.readNames(e)
	t.findInterruptLevels()
	return cmp.Or(r.err, t.finish())
}

func (r *importer) readNames(e *Export) {
	for name, path := range e.Aliases {
		r.tree.Aliases[name] = r.node(path)
	}
	for name, path := range e.Chosen {
		r.tree.Chosen[name] = r.node(path)
	}
	for compatible, paths := range e.Compatibles {
		r.tree.Compatibles[compatible] = r.nodes(paths)
	}
	if e.Compatibles == nil {
		r.tree.numberInstances()
	}
	for _, device := range e.Devices {
		r.nodeOrNil(device.Node)
	}
}

func (r *importer) node(path string) *Node {
	n := r.byPath[path]
	if n == nil && r.err == nil {
		r.err = fmt.Errorf("it refers to %.200q, which is not in the export", path)
	}
	return n
}

func (r *importer) nodes(paths []string) []*Node { return convert(paths, r.node) }

func (r *importer) nodeOrNil(path *string) *Node {
	if path == nil {
		return nil
	}
	return r.node(*path)
}

func textOf(text *string) string { return *cmp.Or(text, new("")) }

func (r *importer) readNode(n *Node, from *ExportedNode, position map[*Node]int) error {
	for i, child := range r.nodes(from.Children) {
		position[child] = i
	}
	n.DependsOn = r.nodes(from.DependsOn)
	d := &Details{
		Registers: convert(from.Registers, func(e exportedRegister) Register {
			return Register{textOf(e.Name), e.Address, e.Size}
		}),
		Interrupts: convert(from.Interrupts, func(e exportedInterrupt) Specifier {
			s := r.specifier(e.exportedSpecifier)
			s.encoded = e.Encoded
			return s
		}),
		PinStates: convert(from.PinStates, func(e exportedPinState) PinState {
			return PinState{textOf(e.Name), r.nodes(e.Nodes)}
		}),
		Ranges: convert(from.Ranges, func(e exportedRange) Range { return Range(e) }),
		GPIORanges: convert(from.GPIORanges, func(e exportedGPIORange) GPIORange {
			return GPIORange{r.node(e.Controller), e.GPIOOffset, e.PinOffset, e.Count}
		}),
		Unknown: from.Unknown,
	}
	n.details = d
	if b := from.Binding; b != nil {
		n.compatible = textOf(b.Compatible)
		d.Binding = &Binding{n.compatible, textOf(b.File), b.Buses}
	}
	if from.Bus != nil {
		d.Bus, d.OnBuses = r.node(from.Bus.Controller), from.Bus.Types
	}
	if err := r.readProperties(d, from); err != nil {
		return err
	}
	if label := d.Property("label"); label != nil && label.Type == String {
		n.label, n.hasLabel = label.Strings[0], true
	}
	if deferred := d.Property("zephyr,deferred-init"); deferred != nil {
		n.deferred = deferred.Bool || slices.Contains(deferred.Ints, 1)
	}
	return r.err
}

func (r *importer) specifier(e exportedSpecifier) Specifier {
	cells := convert(e.Cells, func(m member[int64]) Cell { return Cell{m.name, m.value} })
	return Specifier{Controller: r.nodeOrNil(e.Controller), Name: textOf(e.Name), Cells: cells}
}

func (r *importer) readProperties(d *Details, from *ExportedNode) error {
	types := make(map[string]Type, len(from.PropertyTypes))
	for _, m := range from.PropertyTypes {
		types[m.name] = m.value
	}
	undeclared := make(map[string]bool, len(from.Undeclared))
	for _, name := range from.Undeclared {
		undeclared[name] = true
	}
	for _, m := range from.Properties {
		p := Property{Name: m.name, Type: types[m.name], Undeclared: undeclared[m.name], Enum: from.Enums[m.name]}
		if p.Type == "" {
			return fmt.Errorf("property %.200q is not in property_types", p.Name)
		}
		if err := r.readValue(&p, m.value); err != nil {
			return fmt.Errorf("the value of %.200q is not of type %s", p.Name, p.Type)
		}
		d.Properties = append(d.Properties, p)
	}
	return nil
}

func (r *importer) readValue(p *Property, value json.RawMessage) (err error) {
	switch p.Type {
	case Int, String, Phandle, Path:
		if string(value) == "null" { // which decoding would turn into a zero
			return errors.New("no value")
		}
		value = slices.Concat([]byte("["), value, []byte("]"))
	}
	switch p.Type {
	case Boolean:
		err = json.Unmarshal(value, &p.Bool)
	case Int, Array, Bytes, Compound:
		err = json.Unmarshal(value, &p.Ints)
	case String, StringArray:
		err = json.Unmarshal(value, &p.Strings)
	case Phandle, Path, Phandles:
		var paths []string
		err = json.Unmarshal(value, &paths)
		p.Nodes = r.nodes(paths)
	case PhandleArray:
		var entries []exportedSpecifier
		err = json.Unmarshal(value, &entries)
		p.Specifiers = convert(entries, r.specifier)
	}
	return err
}
