package header

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/dt"
)

// macros holds the macros of one node by what follows its identifier.
type macros struct {
	values  map[string]string
	order   []string
	entries map[string][]string // the cell names of each "..._IDX_n", in order
	byMacro map[string]*dt.Node
}

// readDetails decodes the details of all nodes.
func (r *reader) readDetails(bits dt.LevelBits) error {
	controllers, busTypes := map[*dt.Node]bool{}, map[*dt.Node][]string{}
	for _, s := range r.sections {
		m := r.macrosOf(s)
		controllers[s.Node] = m.values["_P_interrupt_controller"] == "1"
		s.details = &dt.Details{
			Bus:               r.byMacro[m.values["_BUS"]],
			OnBuses:           m.buses(),
			Properties:        m.properties(),
			Registers:         m.registers(),
			Interrupts:        m.interrupts(),
			PinStates:         m.pinStates(),
			Ranges:            m.ranges(),
			UndeclaredUnknown: true,
			Reasons:           []string{"properties that no binding declares, and which integers are booleans: the generated header does not tell"},
		}
		r.tree.SetDetails(s.Node, s.details)
		busTypes[s.details.Bus] = s.details.OnBuses
		if s.summary.Compatible != "" {
			s.details.Binding = &dt.Binding{Compatible: s.summary.Compatible, File: s.bindingFile}
		}
		if !m.has("_RANGES_NUM") && len(s.Children) > 0 {
			s.details.MarkRangesUnknown()
		}
		s.completePinStates()
	}
	var old []*section // those whose interrupts come without their controllers
	for _, s := range r.sections {
		if interrupts := s.details.Interrupts; len(interrupts) > 0 && interrupts[0].Controller == nil {
			s.inferInterruptController(controllers)
			old = append(old, s)
		}
		if s.details.Binding != nil {
			s.details.Binding.Buses = busTypes[s.Node]
		}
	}
	r.tree.FindInterruptLevels()
	for _, s := range old {
		s.unpackInterrupts()
	}
	r.tree.EncodeInterrupts(bits)
	return nil
}

func (r *reader) macrosOf(s *section) *macros {
	m := &macros{values: map[string]string{}, entries: map[string][]string{}, byMacro: r.byMacro}
	for name, value := range Defines(s.text) {
		suffix, own := strings.CutPrefix(name, s.macro)
		if _, repeated := m.values[suffix]; !own || repeated {
			continue
		}
		m.values[suffix] = value
		m.order = append(m.order, suffix)
		if entry, cell, ok := strings.Cut(suffix, "_VAL_"); ok && !strings.HasSuffix(cell, "_EXISTS") {
			m.entries[entry] = append(m.entries[entry], cell)
		}
	}
	return m
}

func (m *macros) has(suffix string) bool {
	_, ok := m.values[suffix]
	return ok
}

// indexed returns prefix_IDX_0, prefix_IDX_1 and so on, as far as they exist.
func (m *macros) indexed(prefix string) []string {
	var entries []string
	for {
		entry := prefix + "_IDX_" + strconv.Itoa(len(entries))
		if !m.has(entry+"_EXISTS") && !m.has(entry+"_PH") && m.entries[entry] == nil {
			return entries
		}
		entries = append(entries, entry)
	}
}

// number returns the value of a macro such as "16 /* 0x10 */", or nil.
func (m *macros) number(suffix string) *big.Int {
	const longest = 80 // digits; parsing more would take quadratic time
	digits, _, _ := strings.Cut(m.values[suffix], " ")
	if len(digits) > longest {
		return nil
	}
	number, _ := new(big.Int).SetString(digits, 0)
	return number
}

// names maps each "prefix_IDX_n" to the name under which "prefix_NAME_..." macros refer to it.
func (m *macros) names(prefix string) map[string]string {
	names := map[string]string{}
	for _, suffix := range m.order {
		if rest, ok := strings.CutPrefix(suffix, prefix+"_NAME_"); ok {
			name, _, isValue := strings.Cut(rest, "_VAL_")
			if i := strings.LastIndex(m.values[suffix], prefix+"_IDX_"); isValue && i >= 0 {
				entry, _, _ := strings.Cut(m.values[suffix][i:], "_VAL_")
				names[entry] = name
			}
		}
	}
	return names
}

func (m *macros) buses() []string {
	var buses []string
	for _, suffix := range m.order {
		if bus, ok := strings.CutPrefix(suffix, "_BUS_"); ok {
			buses = append(buses, bus)
		}
	}
	return buses
}

func (m *macros) registers() []dt.Register {
	var registers []dt.Register
	names := m.names("_REG")
	for _, entry := range m.indexed("_REG") {
		registers = append(registers, dt.Register{Name: names[entry], Address: m.number(entry + "_VAL_ADDRESS"), Size: m.number(entry + "_VAL_SIZE")})
	}
	return registers
}

func (m *macros) ranges() []dt.Range {
	var ranges []dt.Range
	for _, entry := range m.indexed("_RANGES") {
		ranges = append(ranges, dt.Range{
			ChildFlags:    m.number(entry + "_VAL_CHILD_BUS_FLAGS"),
			ChildAddress:  m.number(entry + "_VAL_CHILD_BUS_ADDRESS"),
			ParentAddress: m.number(entry + "_VAL_PARENT_BUS_ADDRESS"),
			Length:        m.number(entry + "_VAL_LENGTH"),
		})
	}
	return ranges
}

func (m *macros) cells(entry string) []dt.Cell {
	var cells []dt.Cell
	for _, name := range m.entries[entry] {
		if value := m.number(entry + "_VAL_" + name); value != nil {
			cells = append(cells, dt.Cell{Name: name, Value: value.Int64()})
		}
	}
	return cells
}

func (m *macros) interrupts() []dt.Specifier {
	var interrupts []dt.Specifier
	names := m.names("_IRQ")
	for _, entry := range m.indexed("_IRQ") {
		interrupts = append(interrupts, dt.Specifier{Controller: m.byMacro[m.values[entry+"_CONTROLLER"]], Name: names[entry], Cells: m.cells(entry)})
	}
	return interrupts
}

// inferInterruptController covers for headers before Zephyr 3.6, which do not
// name the controller. It is certain when the node depends on only one.
func (s *section) inferInterruptController(controllers map[*dt.Node]bool) {
	interrupts := s.details.Interrupts
	candidates := slices.DeleteFunc(slices.Clone(s.DependsOn), func(n *dt.Node) bool {
		return !controllers[n]
	})
	if len(candidates) != 1 {
		s.details.Reasons = append(s.details.Reasons, "interrupt controllers and levels: this release's header does not name them")
		return
	}
	for i := range interrupts {
		interrupts[i].Controller = candidates[0]
	}
}

// unpackInterrupts takes the lines of the outer controllers out of the irq
// cells, where the same old headers pack them.
func (s *section) unpackInterrupts() {
	const levelBits = 8 // in those headers, which are made before Kconfig runs
	for _, interrupt := range s.details.Interrupts {
		for i, cell := range interrupt.Cells {
			if line := cell.Value >> (levelBits * max(interrupt.Level-1, 0)); cell.Name == "irq" && interrupt.Level > 1 && line > 0 {
				interrupt.Cells[i].Value = line - 1
			}
		}
	}
}

func (m *macros) pinStates() []dt.PinState {
	var states []dt.PinState
	for i, entry := range m.indexed("_PINCTRL") {
		state := dt.PinState{Name: m.values[entry+"_TOKEN"]}
		if state.Nodes = m.nodes("_P_pinctrl_" + strconv.Itoa(i)); state.Nodes == nil && state.Name != "" {
			state.Nodes = m.nodes("_PINCTRL_NAME_" + state.Name)
		}
		states = append(states, state)
	}
	return states
}

// completePinStates takes from the properties what the pin control macros
// lack: the names as written, and before Zephyr 2.7 the states themselves.
func (s *section) completePinStates() {
	d := s.details
	if d.PinStates == nil {
		for _, p := range d.Properties {
			if p.Name == "pinctrl_"+strconv.Itoa(len(d.PinStates)) {
				d.PinStates = append(d.PinStates, dt.PinState{Nodes: p.Nodes})
			}
		}
	}
	if names := d.Property("pinctrl_names"); names != nil {
		for i := range min(len(names.Strings), len(d.PinStates)) {
			d.PinStates[i].Name = names.Strings[i]
		}
	}
}

func (m *macros) nodes(prefix string) []*dt.Node {
	var nodes []*dt.Node
	for _, entry := range m.indexed(prefix) {
		if n := m.byMacro[m.values[entry+"_PH"]]; n != nil {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

func (m *macros) properties() []dt.Property {
	var properties []dt.Property
	for _, suffix := range m.order {
		name, isProperty := strings.CutPrefix(suffix, "_P_")
		name, exists := strings.CutSuffix(name, "_EXISTS")
		// Names are in lower case, so capitals start some other part of a macro.
		if isProperty && exists && name == strings.ToLower(name) {
			properties = append(properties, m.property(name))
		}
	}
	return properties
}

// property tells a property's type from the shape of its macros. A boolean
// looks like an integer there, and bytes look like an array.
func (m *macros) property(name string) dt.Property {
	prefix := "_P_" + name
	p := dt.Property{Name: name}
	switch value := m.values[prefix]; {
	case strings.HasPrefix(value, `"`):
		p.Type, p.Strings = dt.String, []string{joinedLiterals(value)}
	case strings.HasPrefix(value, `{"`):
		p.Type, p.Strings = dt.StringArray, stringLiterals(value)
	case strings.HasPrefix(value, "{"):
		p.Type = dt.Array
		for item := range listItems(value) {
			if number, err := strconv.ParseInt(item, 0, 64); err == nil {
				p.Ints = append(p.Ints, number)
			}
		}
	case m.byMacro[value] != nil:
		p.Type, p.Nodes = dt.Phandle, []*dt.Node{m.byMacro[value]}
	case m.number(prefix) != nil:
		p.Type, p.Ints = dt.Int, []int64{m.number(prefix).Int64()}
	// In old headers a list of phandles looks like a phandle array without cells.
	case m.has(prefix + "_IDX_0"), strings.HasPrefix(name, "pinctrl_"):
		p.Type, p.Nodes = dt.Phandles, m.nodes(prefix)
	case m.indexed(prefix) == nil && m.values[prefix+"_LEN"] != "0":
		p.Type = dt.Untold
	default:
		p.Type = dt.PhandleArray
		for _, entry := range m.indexed(prefix) {
			name := joinedLiterals(m.values[entry+"_NAME"])
			p.Specifiers = append(p.Specifiers, dt.Specifier{Controller: m.byMacro[m.values[entry+"_PH"]], Name: name, Cells: m.cells(entry)})
		}
	}
	return p
}
