package dt

import (
	"encoding/json"
	"math/big"
	"slices"
	"strings"

	"zpost/internal/text/document"
)

// Export is a tree in the shape of schemas/dt-export.schema.json. Nodes refer to each other by path.
type Export struct {
	Schema      int                 `json:"schema"`
	FromHeader  bool                `json:"from_header"`
	Aliases     map[string]string   `json:"aliases"`
	Chosen      map[string]string   `json:"chosen"`
	Compatibles map[string][]string `json:"compatibles"`
	Nodes       []ExportedNode      `json:"nodes"`
	Devices     []Device            `json:"devices"` // nil if unknown
	Unknown     []string            `json:"unknown"` // why
}

// Device is a device of the build's image, as far as devicetree queries join it in.
type Device struct {
	Handle        int      `json:"handle"`
	Name          string   `json:"name"`
	Symbol        string   `json:"symbol"`
	Class         *string  `json:"class"`
	ParentClasses []string `json:"parent_classes"`
	Node          *string  `json:"node"`
}

// ExportedNode is one node of an Export.
type ExportedNode struct {
	Path        string           `json:"path"`
	Name        string           `json:"name"`
	Ordinal     *int             `json:"ordinal"`
	Macro       string           `json:"macro"`
	Labels      []string         `json:"labels"`
	Status      string           `json:"status"`
	Compatibles []string         `json:"compatibles"`
	Binding     *exportedBinding `json:"binding"`
	Bus         *exportedBus     `json:"bus"`
	Parent      *string          `json:"parent"`
	Children    []string         `json:"children"`
	DependsOn   []string         `json:"depends_on"`
	RequiredBy  []string         `json:"required_by"`
	Device      *Device          `json:"device"`

	Properties    ordered[json.RawMessage] `json:"properties"`
	PropertyTypes ordered[Type]            `json:"property_types"`
	Enums         map[string][]string      `json:"enums"`
	Undeclared    []string                 `json:"undeclared"`

	Registers  []exportedRegister  `json:"registers"`
	Interrupts []exportedInterrupt `json:"interrupts"`
	PinStates  []exportedPinState  `json:"pinctrl"`
	Ranges     []exportedRange     `json:"ranges"`
	GPIORanges []exportedGPIORange `json:"gpio_ranges"`
	Unknown    []string            `json:"unknown"`
}

type exportedBinding struct {
	Compatible *string  `json:"compatible"`
	File       *string  `json:"file"`
	Buses      []string `json:"buses"`
}

type exportedBus struct {
	Controller string   `json:"controller"`
	Types      []string `json:"types"`
}

type exportedSpecifier struct {
	Controller *string        `json:"controller"`
	Name       *string        `json:"name"`
	Cells      ordered[int64] `json:"cells"`
}

type exportedInterrupt struct {
	exportedSpecifier
	Level   *int   `json:"level"`
	Encoded *int64 `json:"encoded"`
}

// exportedRegister repeats its numbers as text, for readers that hold JSON numbers in floats.
type exportedRegister struct {
	Name       *string  `json:"name"`
	Address    *big.Int `json:"address"`
	Size       *big.Int `json:"size"`
	AddressHex *string  `json:"address_hex"`
	SizeHex    *string  `json:"size_hex"`
}

type exportedPinState struct {
	Name  *string  `json:"name"`
	Nodes []string `json:"nodes"`
}

type exportedRange struct {
	ChildFlags    *big.Int `json:"child_flags"`
	ChildAddress  *big.Int `json:"child_address"`
	ParentAddress *big.Int `json:"parent_address"`
	Length        *big.Int `json:"length"`
}

type exportedGPIORange struct {
	Controller string `json:"controller"`
	GPIOOffset int64  `json:"gpio_offset"`
	PinOffset  int64  `json:"pin_offset"`
	Count      int64  `json:"count"`
}

// Export returns the whole tree, joined with the image's devices if those are not nil.
func (t *Tree) Export(devices []Device) (*Export, error) {
	if err := t.decode(); err != nil {
		return nil, err
	}
	e := &Export{
		Schema:      document.Schema,
		FromHeader:  t.FromHeader,
		Aliases:     pathsByName(t.Aliases),
		Chosen:      pathsByName(t.Chosen),
		Compatibles: make(map[string][]string, len(t.Compatibles)),
		Nodes:       make([]ExportedNode, len(t.Nodes)),
		Devices:     devices,
		Unknown:     []string{},
	}
	for compatible, nodes := range t.Compatibles {
		e.Compatibles[compatible] = Paths(nodes)
	}
	byNode := DevicesByNode(devices)
	for i, n := range t.Nodes {
		var err error
		if e.Nodes[i], err = n.Export(byNode[n.Path]); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// DevicesByNode indexes devices by the path of their node.
func DevicesByNode(devices []Device) map[string]*Device {
	byNode := make(map[string]*Device, len(devices))
	for i, device := range devices {
		if device.Node != nil {
			byNode[*device.Node] = &devices[i]
		}
	}
	return byNode
}

// Export returns one node, with its device if that is not nil.
func (n *Node) Export(device *Device) (ExportedNode, error) {
	d, err := n.Details()
	if err != nil {
		return ExportedNode{}, err
	}
	e := ExportedNode{
		Path: n.Path, Name: n.Name, Macro: n.Macro(), Status: n.Status, Device: device,
		Labels: document.List(n.Labels), Compatibles: document.List(n.Compatibles), Parent: pathOrNil(n.Parent),
		Children: Paths(n.Children), DependsOn: Paths(n.DependsOn), RequiredBy: Paths(n.RequiredBy),
		Registers: convert(d.Registers, func(r Register) exportedRegister {
			return exportedRegister{document.OrNull(r.Name), r.Address, r.Size, hexOrNil(r.Address), hexOrNil(r.Size)}
		}),
		Interrupts: convert(d.Interrupts, exportInterrupt),
		PinStates: convert(d.PinStates, func(s PinState) exportedPinState {
			return exportedPinState{document.OrNull(s.Name), Paths(s.Nodes)}
		}),
		Ranges: convert(d.Ranges, func(r Range) exportedRange { return exportedRange(r) }),
		GPIORanges: convert(d.GPIORanges, func(r GPIORange) exportedGPIORange {
			return exportedGPIORange{r.Controller.Path, r.GPIOOffset, r.PinOffset, r.Count}
		}),
		Unknown: document.List(d.Unknown),
	}
	if n.Ordinal >= 0 {
		e.Ordinal = &n.Ordinal
	}
	if b := d.Binding; b != nil {
		e.Binding = &exportedBinding{document.OrNull(b.Compatible), document.OrNull(b.ShortFile()), document.List(b.Buses)}
	}
	if d.Bus != nil {
		e.Bus = &exportedBus{d.Bus.Path, document.List(d.OnBuses)}
	}
	// What the source could not tell is null rather than empty.
	if slices.Contains(d.Unknown, unknownRanges) {
		e.Ranges = nil
	}
	if len(d.GPIORanges) == 0 && slices.Contains(d.Unknown, unknownUndeclared) {
		e.GPIORanges = nil
	}
	return e, e.setProperties(d.Properties)
}

func (e *ExportedNode) setProperties(properties []Property) error {
	e.Enums, e.Undeclared = map[string][]string{}, []string{}
	for _, p := range properties {
		value, err := p.marshalValue()
		if err != nil {
			return err
		}
		e.Properties = append(e.Properties, member[json.RawMessage]{p.Name, value})
		e.PropertyTypes = append(e.PropertyTypes, member[Type]{p.Name, p.Type})
		if p.Enum != nil {
			e.Enums[p.Name] = p.Enum
		}
		if p.Undeclared {
			e.Undeclared = append(e.Undeclared, p.Name)
		}
	}
	return nil
}

func (p Property) marshalValue() (json.RawMessage, error) {
	switch p.Type {
	case Boolean:
		return json.Marshal(p.Bool)
	case Int:
		return json.Marshal(p.Ints[0])
	case Array, Bytes, Compound:
		return json.Marshal(document.List(p.Ints))
	case String:
		return json.Marshal(p.Strings[0])
	case StringArray:
		return json.Marshal(document.List(p.Strings))
	case Phandle, Path:
		return json.Marshal(p.Nodes[0].Path)
	case Phandles:
		return json.Marshal(Paths(p.Nodes))
	case PhandleArray:
		return json.Marshal(convert(p.Specifiers, exportSpecifier))
	}
	return json.RawMessage("null"), nil
}

func exportSpecifier(s Specifier) exportedSpecifier {
	cells := convert(s.Cells, func(c Cell) member[int64] { return member[int64]{c.Name, c.Value} })
	return exportedSpecifier{pathOrNil(s.Controller), document.OrNull(s.Name), cells}
}

func exportInterrupt(s Specifier) exportedInterrupt {
	e := exportedInterrupt{exportedSpecifier: exportSpecifier(s), Level: document.OrNull(s.Level)}
	if number, ok := s.EncodedIRQ(); ok {
		e.Encoded = &number
	}
	return e
}

// ShortFile returns the binding's file from "dts/bindings" on, which is the same on every host.
func (b *Binding) ShortFile() string {
	file := strings.ReplaceAll(b.File, `\`, "/")
	if i := strings.LastIndex(file, "dts/bindings/"); i >= 0 {
		return file[i:]
	}
	return file[strings.LastIndexByte(file, '/')+1:]
}

// Paths returns the paths of nodes. The result is never nil.
func Paths(nodes []*Node) []string { return convert(nodes, (*Node).String) }

func pathsByName(nodes map[string]*Node) map[string]string {
	paths := make(map[string]string, len(nodes))
	for name, n := range nodes {
		paths[name] = n.Path
	}
	return paths
}

// convert applies f to each item. The result is never nil, so JSON has [] for it.
func convert[From, To any](items []From, f func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = f(item)
	}
	return converted
}

func pathOrNil(n *Node) *string {
	if n == nil {
		return nil
	}
	return &n.Path
}

func hexOrNil(n *big.Int) *string {
	if n == nil {
		return nil
	}
	return new("0x" + n.Text(16))
}
