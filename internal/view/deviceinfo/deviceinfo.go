// Package deviceinfo is the result of "zpost show": all that a build says about one device.
package deviceinfo

import (
	"errors"
	"fmt"

	"zpost/apisections"
	"zpost/elfparse"
	"zpost/internal/analysis/boot"
	"zpost/internal/analysis/drivers"
	"zpost/internal/analysis/irqs"
	"zpost/internal/code"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
)

// Info has the shape of schemas/show.schema.json.
type Info struct {
	Schema  int     `json:"schema"`
	Handle  int     `json:"handle"`
	Name    string  `json:"name"`
	Symbol  *string `json:"symbol"`
	Ordinal *int    `json:"ordinal"`
	nodeFacts
	Class         *string  `json:"class"`
	ParentClasses []string `json:"parent_classes"`
	Source        *Source  `json:"source"`
	Init          *Init    `json:"init"`
	// Handlers are the device's rows of "zpost irqs".
	Handlers []irqs.Interrupt `json:"handlers"`
	Power    drivers.Power    `json:"power"`
	Config   *Object          `json:"config"`
	Data     *Object          `json:"data"`
	Requires []Dependency     `json:"requires"`
	Supports []Dependency     `json:"supports"`
	API      *API             `json:"api"`
	// Unknown gives the reason for each kind of value that is null for want of input.
	Unknown []string `json:"unknown"`

	title, domainTitle string
	classUnknown       bool
}

// Source is where the driver defines the device.
type Source struct {
	File string `json:"file"`
	Line *int   `json:"line"`
}

// Init is how the device starts.
type Init struct {
	Level    *string `json:"level"`
	Priority *int    `json:"priority"`
	// Option is the Kconfig option that the driver's source gives as the priority.
	Option   *string `json:"option"`
	Function *string `json:"function"`
	Deferred bool    `json:"deferred"`
}

// Object is the config or the data object.
type Object struct {
	Symbol  *string `json:"symbol"`
	Address *uint64 `json:"address"`
	Size    *uint64 `json:"size"`
	Section *string `json:"section"`
	Type    *string `json:"type"`
	// Fields is the decoded config. An object that is no struct is its own one field.
	Fields []drivers.Field `json:"fields"`

	writable bool
}

// API is the device's API struct.
type API struct {
	Symbol     *string     `json:"symbol"`
	Type       *string     `json:"type"`
	Section    *string     `json:"section"`
	Misplaced  bool        `json:"misplaced"`
	Operations []Operation `json:"operations"`
}

// Operation is an API operation, with its code if that was asked for and can be decoded.
type Operation struct {
	drivers.Operation
	Code []Instruction `json:"code,omitempty"`
}

// Instruction is one line of a disassembly.
type Instruction struct {
	Address uint64 `json:"address"`
	Bytes   string `json:"bytes"`
	Text    string `json:"text"`
}

type collector struct {
	*Info
	build  *firmware.Build
	img    *elfparse.Image
	device *firmware.Device
	all    []firmware.Device
}

// Of describes the device that a user means by name.
func Of(b *firmware.Build, name string, disassemble bool) (*Info, error) {
	d, err := b.FindDevice(name)
	if err != nil {
		return nil, err
	}
	apis, err := b.APIs()
	if err != nil {
		return nil, err
	}
	drivers, err := drivers.Of(b)
	if err != nil {
		return nil, err
	}
	c := collector{build: b, device: d, Info: &Info{
		Schema: document.Schema, Handle: d.Handle, Name: d.Name, Symbol: document.OrNull(d.Symbol.Name),
		Unknown: []string{}, title: d.Title(),
	}}
	c.img, _ = b.Image()   // loaded above
	c.all, _ = b.Devices() // likewise
	if d.Ordinal != elfparse.NoOrdinal {
		c.Ordinal = &d.Ordinal
	}
	if err := errors.Join(c.readNode(), c.readDependencies()); err != nil {
		return nil, err
	}
	c.readDriver(drivers[d.Handle-1])
	c.readInit()
	c.readHandlers()
	c.readPower()
	c.readAPI(apis[d.Handle-1])
	if disassemble && c.API != nil {
		c.disassemble()
	}
	return c.Info, nil
}

func (c *collector) unknown(what string, why error) {
	c.Unknown = append(c.Unknown, what+" unknown: "+c.build.Reason(why))
}

func (c *collector) readDriver(d drivers.Driver) {
	if d.Source.File != "" {
		c.Source = &Source{d.Source.File, document.OrNull(d.Source.Line)}
	}
	if d.SourceErr != nil {
		c.unknown("the source line is", d.SourceErr)
	}
	if c.Config, c.Data = c.object(d.Config), c.object(d.Data); d.Config == nil {
		return
	}
	switch value, err := drivers.Decode(c.build, d.Config); {
	case err != nil:
		c.unknown("the config's fields are", err)
	case d.Config.Section != nil && d.Config.Section.NoBits && d.Config.Size > 0:
		c.unknown("the config's fields are", errors.New("the image stores no value for them, so the driver sets them at run time"))
	case d.Config.Type.Kind == elfparse.KindStruct:
		c.Config.Fields = document.List(value.Fields)
	default:
		c.Config.Fields = []drivers.Field{value}
	}
}

func (c *collector) object(from *drivers.Object) *Object {
	if from == nil {
		return nil
	}
	o := &Object{Symbol: document.OrNull(from.Name)}
	if !c.img.Relocatable() || from.Section == nil {
		o.Address = &from.Addr
	}
	if from.SizeKnown {
		o.Size = &from.Size
	}
	if from.Section != nil && from.Name != "" {
		o.Section, o.writable = &from.Section.Name, from.Section.Writable
	}
	if from.Type != nil {
		o.Type = new(from.Type.String())
	}
	return o
}

func (c *collector) readInit() {
	sequence, err := boot.Of(c.build)
	if err != nil {
		c.unknown("the init level is", err)
		return
	}
	step := sequence.StepOf(c.Handle)
	if step == nil {
		return
	}
	c.Init = &Init{Level: document.OrNull(step.Level), Function: document.OrNull(sequence.FunctionName(step)), Deferred: step.Deferred}
	if priority, known := sequence.Priority(step); known {
		c.Init.Priority = &priority
	} else if err := sequence.WhyNoPriorities(); err != nil {
		c.unknown("the init priority is", err)
	}
	if setting := sequence.Setting(step); setting.Evidence == boot.FromSource {
		c.Init.Option = &setting.Option
	}
}

func (c *collector) readHandlers() {
	list, err := irqs.Of(c.build)
	if err != nil {
		c.unknown("interrupt handlers are", err)
		return
	}
	c.Handlers = []irqs.Interrupt{}
	for _, interrupt := range list.Interrupts {
		if interrupt.Device != nil && interrupt.Device.Handle == c.Handle {
			c.Handlers = append(c.Handlers, interrupt)
		}
	}
	c.Unknown = append(c.Unknown, (&irqs.List{Interrupts: c.Handlers}).Notes()...)
}

func (c *collector) readPower() {
	var err error
	if c.Power, err = drivers.PowerOf(c.build, c.device); c.Power.Managed == nil {
		c.unknown("power management is", err)
	} else if err != nil {
		c.unknown("the power callback and domain are", err)
	}
	if c.Power.Domain != nil {
		c.domainTitle = c.all[*c.Power.Domain-1].Title()
	}
}

func (c *collector) readAPI(api apisections.API) {
	c.Class, c.ParentClasses = document.OrNull(api.Class), document.List(api.Parents)
	if api.Addr == 0 {
		return
	}
	c.classUnknown = api.Class == "" && api.TypeErr != nil
	c.API = &API{Symbol: document.OrNull(api.Symbol.Name), Type: document.OrNull(api.TypeName()), Misplaced: api.Misplaced()}
	if api.Section != nil {
		c.API.Section = &api.Section.Name
	}
	operations, err := drivers.Operations(c.build, api)
	if err != nil {
		c.unknown("the operations are", err)
		return
	}
	c.API.Operations = make([]Operation, len(operations))
	for i, operation := range operations {
		c.API.Operations[i].Operation = operation
	}
	if reason := drivers.WhyNoStubs(c.img); reason != "" {
		c.Unknown = append(c.Unknown, reason)
	}
}

func (c *collector) disassemble() {
	advised := false
	for i := range c.API.Operations {
		operation := &c.API.Operations[i]
		if operation.State == drivers.Null {
			continue
		}
		lines, err := code.Disassemble(c.img, operation.Addr)
		switch {
		case err == nil:
		case !errors.Is(err, code.ErrNotDecoded):
			c.unknown("the code of "+operation.Name+" is", err)
		case !advised:
			function, _ := c.img.SymbolAt(operation.Addr) // Disassemble has found it
			c.unknown("the code of some operations is", fmt.Errorf("%w; use your toolchain's objdump --disassemble=%s", err, function.Name))
			advised = true
		}
		for _, line := range lines {
			if c.img.Relocatable() {
				line.Addr -= operation.Addr // the function has no address yet
			}
			operation.Code = append(operation.Code, Instruction{line.Addr, fmt.Sprintf("%x", line.Bytes), line.Text})
		}
	}
}
