package dt

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"zpost/internal/read/pickle"
)

// readDetails decodes the details of all nodes.
func (r *edtReader) readDetails() error {
	byPhandle := map[int64]*Node{}
	for _, n := range r.nodes {
		if cells := cellsOf(r.text(r.charge(n.source.Attr("props")).Get("phandle").Attr("value"))); len(cells) == 1 {
			byPhandle[cells[0]] = n.Node
		}
	}
	for _, n := range r.nodes {
		d := &Details{
			Binding:    r.binding(n),
			Properties: r.properties(n, byPhandle),
			Registers:  r.registers(n),
			Interrupts: r.interrupts(n),
			PinStates:  r.pinStates(n),
			GPIORanges: r.gpioRanges(n, byPhandle),
			File:       r.text(n.source.Attr("filename")),
		}
		if line, ok := n.source.Attr("lineno").Int(); ok {
			d.Line = int(line)
		}
		if bus := n.bound.Attr("bus_node"); bus.Kind() != pickle.None {
			d.Bus, d.OnBuses = r.node(bus), r.buses(bus)
		}
		r.ranges(n, d)
		if r.err != nil {
			return fileError(r.tree.File, fmt.Errorf("node %.200q: %w", n.Path, r.err), rebuild)
		}
		n.details = d
	}
	r.tree.findInterruptLevels()
	r.tree.encodeInterrupts()
	return nil
}

// list pays for the memory that a list of records takes once decoded.
func (r *edtReader) list(v pickle.Value) pickle.Value {
	r.spend(10 * itemCost * v.Len())
	return r.charge(v)
}

func (r *edtReader) binding(n edtNode) *Binding {
	binding := n.bound.Attr("_binding")
	if binding.Kind() == pickle.None {
		return nil
	}
	return &Binding{Compatible: n.compatible, File: r.text(binding.Attr("path")), Buses: r.buses(n.bound)}
}

// buses returns the types of bus that an edtlib node controls.
func (r *edtReader) buses(node pickle.Value) []string {
	bus := r.charge(node.Attr("_binding").Attr("raw")).Get("bus")
	if bus.Kind() == pickle.String {
		return []string{r.text(bus)}
	}
	return r.texts(bus)
}

// properties returns those that the binding declares, defaults included, and then the rest.
func (r *edtReader) properties(n edtNode, byPhandle map[int64]*Node) []Property {
	var properties []Property
	declared := map[string]bool{}
	for name, property := range r.list(n.bound.Attr("props")).Entries() {
		p := r.declaredProperty(r.text(name), property)
		if p.Type == Compound { // edtlib keeps no value for these
			p.Ints = r.bytesOf(r.text(r.charge(n.source.Attr("props")).Get(p.Name).Attr("value")))
		}
		properties, declared[p.Name] = append(properties, p), true
	}
	for name, property := range r.list(n.source.Attr("props")).Entries() {
		if name := r.text(name); !declared[name] {
			properties = append(properties, r.sourceProperty(name, property, byPhandle))
		}
	}
	return properties
}

func (r *edtReader) declaredProperty(name string, property pickle.Value) Property {
	spec := r.charge(property.Attr("spec").Attr("_raw"))
	p := Property{Name: name, Type: Type(r.text(spec.Get("type")))}
	for choice := range r.charge(spec.Get("enum")).Items() {
		if number, ok := choice.Int(); ok {
			p.Enum = append(p.Enum, strconv.FormatInt(number, 10))
		} else {
			p.Enum = append(p.Enum, r.text(choice))
		}
	}
	switch value := property.Attr("val"); p.Type {
	case Boolean:
		p.Bool = value.True()
	case Int:
		p.Ints = []int64{r.integer(value)}
	case Array, Bytes:
		p.Ints = r.bytesOf(r.text(value))
		for item := range r.charge(value).Items() {
			p.Ints = append(p.Ints, r.integer(item))
		}
	case String:
		p.Strings = []string{r.text(value)}
	case StringArray:
		p.Strings = r.texts(value)
	case Phandle, Path:
		p.Nodes = []*Node{r.node(value)}
	case Phandles:
		p.Nodes = r.nodeList(value)
	case PhandleArray:
		p.Specifiers = r.specifiers(value)
	default: // a type of some later release keeps its name, with no value
	}
	return p
}

func (r *edtReader) integer(v pickle.Value) int64 {
	if number, ok := v.Int(); ok {
		return number
	}
	if v.Kind() == pickle.Bool { // Python takes a YAML default of true for a number
		if v.True() {
			return 1
		}
		return 0
	}
	// Only a binding's default can be this wide. It keeps its bits, as it does in C.
	if wide := v.BigInt(); wide != nil && wide.IsUint64() {
		return int64(wide.Uint64())
	}
	r.fail("a cell is not an integer of at most 64 bits")
	return 0
}

func (r *edtReader) bytesOf(value string) []int64 {
	if value == "" || !r.spend(8*len(value)) {
		return nil
	}
	bytes := make([]int64, len(value))
	for i := range bytes {
		bytes[i] = int64(value[i])
	}
	return bytes
}

func (r *edtReader) nodeList(list pickle.Value) []*Node {
	var nodes []*Node
	for item := range r.charge(list).Items() {
		nodes = append(nodes, r.node(item))
	}
	return nodes
}

func (r *edtReader) specifiers(list pickle.Value) []Specifier {
	var specifiers []Specifier
	for item := range r.list(list).Items() {
		var s Specifier
		if item.Kind() != pickle.None {
			s.Controller, s.Name = r.node(item.Attr("controller")), r.text(item.Attr("name"))
		}
		for name, value := range r.list(item.Attr("data")).Entries() {
			s.Cells = append(s.Cells, Cell{r.text(name), r.integer(value)})
		}
		specifiers = append(specifiers, s)
	}
	return specifiers
}

func (r *edtReader) interrupts(n edtNode) []Specifier {
	interrupts := r.specifiers(n.bound.Attr("interrupts"))
	for _, interrupt := range interrupts {
		if interrupt.Controller == nil || !r.spend(len(interrupt.Controller.Compatibles)) {
			r.fail("an interrupt has no controller")
			break
		}
		if slices.Contains(interrupt.Controller.Compatibles, "arm,gic") {
			addGICBase(interrupt)
		}
	}
	return interrupts
}

// addGICBase turns the number within a type of GIC interrupt into the interrupt's ID.
func addGICBase(interrupt Specifier) {
	const shared, private = 0, 1
	kind, ok := interrupt.Cell("type")
	irq := slices.IndexFunc(interrupt.Cells, func(c Cell) bool { return c.Name == "irq" })
	switch {
	case !ok || irq < 0:
	case kind == shared:
		interrupt.Cells[irq].Value += 32
	case kind == private:
		interrupt.Cells[irq].Value += 16
	}
}

func (r *edtReader) registers(n edtNode) []Register {
	var registers []Register
	for item := range r.list(n.bound.Attr("regs")).Items() {
		registers = append(registers, Register{r.text(item.Attr("name")), item.Attr("addr").BigInt(), item.Attr("size").BigInt()})
	}
	return registers
}

func (r *edtReader) pinStates(n edtNode) []PinState {
	var states []PinState
	for item := range r.list(n.bound.Attr("pinctrls")).Items() {
		states = append(states, PinState{r.text(item.Attr("name")), r.nodeList(item.Attr("conf_nodes"))})
	}
	return states
}

func (r *edtReader) ranges(n edtNode, d *Details) {
	list := n.bound.Attr("ranges")
	if list.Kind() == pickle.None && r.text(r.charge(n.source.Attr("props")).Get("ranges").Attr("value")) != "" {
		d.Unknown = append(d.Unknown, unknownRanges)
	}
	pcie := d.Binding != nil && slices.Contains(d.Binding.Buses, "pcie")
	for item := range r.list(list).Items() {
		window := Range{
			ChildAddress:  item.Attr("child_bus_addr").BigInt(),
			ParentAddress: item.Attr("parent_bus_addr").BigInt(),
			Length:        item.Attr("length").BigInt(),
		}
		if cells, _ := item.Attr("child_bus_cells").Int(); pcie && window.ChildAddress != nil && cells > 0 && cells <= 4 {
			top := new(big.Int).Lsh(big.NewInt(1), 32*uint(cells-1))
			window.ChildFlags, window.ChildAddress = new(big.Int).DivMod(window.ChildAddress, top, new(big.Int))
		}
		d.Ranges = append(d.Ranges, window)
	}
}

// gpioRanges reads the source's cells, as few bindings declare the property.
func (r *edtReader) gpioRanges(n edtNode, byPhandle map[int64]*Node) []GPIORange {
	cells := cellsOf(r.text(r.charge(n.source.Attr("props")).Get("gpio-ranges").Attr("value")))
	if len(cells)%4 != 0 {
		return nil
	}
	var ranges []GPIORange
	for entry := range slices.Chunk(cells, 4) {
		if byPhandle[entry[0]] == nil {
			return nil // a vendor's own use of the name
		}
		ranges = append(ranges, GPIORange{byPhandle[entry[0]], entry[1], entry[2], entry[3]})
	}
	return ranges
}
