package view

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"maps"
	"math/big"
	"slices"

	"zpost/internal/analysis/boot"
	"zpost/internal/analysis/drivers"
	"zpost/internal/analysis/graph"
	"zpost/internal/analysis/irqs"
	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// DeviceInfo has the shape of schemas/show.schema.json. The lists that come
// from the node are nil if that is unknown.
type DeviceInfo struct {
	Schema int `json:"schema"`
	deviceRef
	Symbol        *string          `json:"symbol"`
	Ordinal       *int             `json:"ordinal"`
	Node          *string          `json:"node"`
	Labels        []string         `json:"labels"`
	Aliases       []string         `json:"aliases"`
	Chosen        []string         `json:"chosen"`
	Compatibles   []string         `json:"compatibles"`
	Binding       *string          `json:"binding"`
	Registers     []showRegister   `json:"registers"`
	Interrupts    []showInterrupt  `json:"interrupts"`
	Class         *string          `json:"class"`
	ParentClasses []string         `json:"parent_classes"`
	Source        *Place           `json:"source"`
	Init          *showInit        `json:"init"`
	Handlers      []irqRow         `json:"handlers"`
	Power         showPower        `json:"power"`
	Config        *showObject      `json:"config"`
	Data          *showObject      `json:"data"`
	Requires      []showDependency `json:"requires"`
	Supports      []showDependency `json:"supports"`
	deviceUse
	API *showAPI `json:"api"`
	Unknowns
}

type showRegister struct {
	Name    *string  `json:"name"`
	Address *big.Int `json:"address"`
	Size    *big.Int `json:"size"`
}

type showInterrupt struct {
	Name       *string    `json:"name"`
	Controller *string    `json:"controller"`
	Cells      []showCell `json:"cells"`
}

type showCell struct {
	Name  string `json:"name"`
	Value int64  `json:"value"`
}

type showInit struct {
	Level    *string `json:"level"`
	Priority *int    `json:"priority"`
	Option   *string `json:"option"`
	Function *string `json:"function"`
	Deferred bool    `json:"deferred"`
}

type showPower struct {
	Enabled      bool    `json:"enabled"`
	Managed      *bool   `json:"managed"`
	Action       *string `json:"action"`
	IsDomain     bool    `json:"is_domain"`
	Domain       *int    `json:"domain"`
	WakeupSource *bool   `json:"wakeup_source"`
	RuntimeAuto  *bool   `json:"runtime_auto"`

	domain *firmware.Device
}

type showObject struct {
	Symbol  *string     `json:"symbol"`
	Address *uint64     `json:"address"`
	Size    *uint64     `json:"size"`
	Section *string     `json:"section"`
	Type    *string     `json:"type"`
	Fields  []showField `json:"fields"`

	writable bool
}

type showField struct {
	Name    string          `json:"name"`
	Type    string          `json:"type"`
	Offset  uint64          `json:"offset"`
	Bits    int             `json:"bits,omitempty"`
	Value   json.RawMessage `json:"value"`
	Text    string          `json:"text"`
	Symbol  string          `json:"symbol,omitempty"`
	Device  int             `json:"device,omitempty"`
	Fields  []showField     `json:"fields,omitempty"`
	Omitted int             `json:"omitted,omitempty"`

	isUnion bool
}

type showDependency struct {
	deviceRef
	Node     *string `json:"node"`
	Injected bool    `json:"injected"`
	// Routes lead from the dependent to the dependency. They are nil without a devicetree.
	Routes [][]showStep `json:"routes"`
}

type showStep struct {
	Property *string `json:"property"`
	Node     string  `json:"node"`
}

type showAPI struct {
	deviceAPI
	Misplaced  bool               `json:"misplaced"`
	Operations []featureOperation `json:"operations"`
}

type showInstruction struct {
	Address uint64 `json:"address"`
	Bytes   string `json:"bytes"`
	Text    string `json:"text"`
}

// Show describes the device that a user means by name.
func Show(b *firmware.Build, name string, disassemble bool) (*DeviceInfo, error) {
	d, err := b.FindDevice(name)
	if err != nil {
		return nil, err
	}
	row := deviceRowOf(d)
	i := &DeviceInfo{
		Schema: document.Schema, deviceRef: deviceRefOf(d), Symbol: row.Symbol, Ordinal: row.Ordinal, Node: row.Node,
		Class: row.Class, ParentClasses: row.ParentClasses, Source: document.OrNull(PlaceOf(d.Definition().Place)), Unknowns: noUnknowns(),
	}
	if err := cmp.Or(i.addNode(b), i.addDependencies(b), i.addObjects(b)); err != nil {
		return nil, err
	}
	i.addInit(b)
	i.addHandlers(b)
	i.addPower(b)
	i.addUsers(b)
	if row.API != nil {
		i.API = &showAPI{deviceAPI: *row.API, Misplaced: d.APIStruct().Misplaced()}
		i.addOperations(b, disassemble)
	}
	return i, nil
}

func (i *DeviceInfo) addNode(b *firmware.Build) error {
	if err := b.WhyNoNodes(); err != nil && i.device.HasNode() {
		i.note(b, "the node, with its registers and interrupts, is", err)
		i.Labels = drivers.StoredLabels(b, i.device)
		return nil
	}
	i.Labels, i.Aliases, i.Chosen, i.Compatibles = []string{}, []string{}, []string{}, []string{}
	i.Registers, i.Interrupts = []showRegister{}, []showInterrupt{}
	node := i.device.Node
	if node == nil {
		return nil
	}
	details, err := node.Details()
	if err != nil {
		return err
	}
	tree, _ := b.MatchedDevicetree() // the node is from it
	namesIn := func(names map[string]*dt.Node) []string {
		return document.List(slices.DeleteFunc(slices.Sorted(maps.Keys(names)), func(name string) bool { return names[name] != node }))
	}
	i.Labels, i.Aliases, i.Chosen, i.Compatibles = document.List(node.Labels), namesIn(tree.Aliases), namesIn(tree.Chosen), document.List(node.Compatibles)
	if details.Binding != nil {
		i.Binding = document.OrNull(details.Binding.ShortFile())
	}
	for _, r := range details.Registers {
		i.Registers = append(i.Registers, showRegister{document.OrNull(r.Name), r.Address, r.Size})
	}
	for _, s := range details.Interrupts {
		interrupt := showInterrupt{Name: document.OrNull(s.Name), Cells: convert.Each(s.Cells, func(c dt.Cell) showCell { return showCell(c) })}
		if s.Controller != nil {
			interrupt.Controller = &s.Controller.Path
		}
		i.Interrupts = append(i.Interrupts, interrupt)
	}
	return nil
}

func (i *DeviceInfo) addDependencies(b *firmware.Build) error {
	g, err := graph.Of(b)
	if i.note(b, "dependencies are", b.WhyNoLists()); err != nil || !i.device.ListsKnown {
		return err
	}
	// shown is one of the two ends.
	describe := func(shown, dependent, needed *firmware.Device) showDependency {
		d := showDependency{deviceRef: deviceRefOf(shown), Node: nodePath(shown), Injected: slices.Contains(dependent.Injected, needed.Handle)}
		if dependent.Node != nil && needed.Node != nil {
			routes, routeErr := g.Routes(dependent.Node, needed.Node)
			d.Routes, err = convert.Each(routes, func(route []graph.Step) []showStep { return convert.Each(route, showStepOf) }), cmp.Or(err, routeErr)
		}
		return d
	}
	i.Requires = convert.Each(i.device.Needs(), func(handle int) showDependency { return describe(g.Device(handle), i.device, g.Device(handle)) })
	i.Supports = convert.Each(i.device.Supports, func(handle int) showDependency { return describe(g.Device(handle), g.Device(handle), i.device) })
	return err
}

func showStepOf(s graph.Step) showStep {
	return showStep{orNull(s.Cause.Describe(s.From), s.Cause.Node != nil), s.To.Path}
}

func (i *DeviceInfo) addObjects(b *firmware.Build) error {
	all, err := drivers.Of(b)
	if err != nil {
		return err
	}
	i.note(b, "the source line is", i.device.Definition().Unknown)
	d := all[i.Handle-1]
	if i.Config, i.Data = showObjectOf(b, d.Config), showObjectOf(b, d.Data); d.Config != nil {
		fields, err := drivers.Fields(b, d.Config)
		if i.note(b, "the config's fields are", err); err == nil {
			i.Config.Fields = showFields(b, fields)
		}
	}
	return nil
}

func showObjectOf(b *firmware.Build, from *drivers.Object) *showObject {
	if from == nil {
		return nil
	}
	o := &showObject{
		Symbol: document.OrNull(from.Name), Address: orNull(from.Addr, !b.Target().Relocatable || from.Section == nil), Size: orNull(from.Size, from.SizeKnown),
	}
	if from.Section != nil && from.Name != "" {
		o.Section, o.writable = &from.Section.Name, from.Section.Writable
	}
	if from.Type != nil {
		o.Type = new(from.Type.String())
	}
	return o
}

func showFields(b *firmware.Build, fields []drivers.Field) []showField {
	return convert.Each(fields, func(from drivers.Field) showField {
		f := showField{
			Name: from.Name, Type: from.Type.String(), Offset: from.Offset, Bits: from.Bits, Text: from.Text,
			Symbol: from.Symbol, Fields: showFields(b, from.Fields), Omitted: from.Omitted, isUnion: from.IsUnion(),
		}
		if from.Device != nil {
			f.Device, f.Text = from.Device.Handle, "device "+showNumbered(from.Device)
		}
		switch {
		case from.Unknown != nil:
			f.Text = table.Unknown + " (" + b.Reason(from.Unknown) + ")"
		case from.String != nil:
			f.Value, _ = json.Marshal(*from.String) // a string always marshals
		case from.Literal != "":
			f.Value = json.RawMessage(from.Literal)
		}
		return f
	})
}

func (i *DeviceInfo) addInit(b *firmware.Build) {
	sequence, err := boot.Of(b)
	if i.note(b, "the init level is", err); err != nil || sequence.StepOf(i.Handle) == nil {
		return
	}
	step := sequence.StepOf(i.Handle)
	setting := sequence.Setting(step)
	i.Init = &showInit{
		Level: document.OrNull(step.Level), Priority: orNull(sequence.Priority(step)), Option: orNull(setting.Option, setting.Evidence == boot.FromSource),
		Function: document.OrNull(sequence.FunctionName(step)), Deferred: step.Deferred,
	}
	i.note(b, "the init priority is", sequence.WhyNoPriorities())
}

func (i *DeviceInfo) addHandlers(b *firmware.Build) {
	list, err := irqs.Of(b)
	if i.note(b, "interrupt handlers are", err); err == nil {
		own := slices.DeleteFunc(slices.Clone(list.Interrupts), func(interrupt irqs.Interrupt) bool { return interrupt.Device != i.device })
		i.Handlers, i.Unknown = convert.Each(own, irqRowOf), append(i.Unknown, irqNotes(own, nil)...)
	}
}

func (i *DeviceInfo) addPower(b *firmware.Build) {
	p, err := drivers.PowerOf(b, i.device)
	i.Power = showPower{p.Enabled, p.Managed, document.OrNull(p.Action), i.device.PowerDomain, nil, p.WakeupSource, p.RuntimeAuto, p.Domain}
	if p.Domain != nil {
		i.Power.Domain = &p.Domain.Handle
	}
	if p.Managed == nil {
		i.note(b, "power management is", err)
	} else {
		i.note(b, "the power callback and domain are", err)
	}
}

func (i *DeviceInfo) addOperations(b *firmware.Build, disassemble bool) {
	operations, err := drivers.Operations(b, i.device)
	if i.note(b, "the operations are", err); err != nil {
		return
	}
	i.note(b, "stubs are", drivers.WhyNoStubs(b))
	if i.API.Operations = convert.Each(operations, featureOperationOf); !disassemble {
		return
	}
	advised := false
	for n, o := range operations {
		lines, err := drivers.Disassemble(b, o)
		if !errors.Is(err, drivers.ErrNoDecoder) {
			i.note(b, "the code of "+o.Name+" is", err)
		} else if !advised {
			i.note(b, "the code of some operations is", err)
			advised = true
		}
		for _, line := range lines {
			i.API.Operations[n].Code = append(i.API.Operations[n].Code, showInstruction{line.Addr, hex.EncodeToString(line.Bytes), line.Text})
		}
	}
}
