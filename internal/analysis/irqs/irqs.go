// Package irqs joins an image's interrupt tables with the interrupts that its
// devicetree declares.
package irqs

import (
	"cmp"
	"fmt"
	"slices"

	"zpost/elfparse"
	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/text/symbolname"
)

// Status says whether an interrupt has a handler.
type Status string

const (
	// Connected means that the image holds a handler for the line.
	Connected Status = "connected"
	// Unserved means that a device's node declares the line, and nothing can handle it.
	Unserved Status = "unserved"
	// Unknown means that a device's node declares the line, and the image does
	// not show whether something will handle it.
	Unknown Status = "unknown"
)

// List has the shape of schemas/irqs.schema.json.
type List struct {
	Schema     int         `json:"schema"`
	Source     *Source     `json:"source"`
	Interrupts []Interrupt `json:"interrupts"`
	// Unknown gives the reason for each kind of value that is null for want of input.
	Unknown []string `json:"unknown"`
}

// Interrupt is one line with one handler and one device, as far as it has those.
type Interrupt struct {
	// IRQ is the number that irq_enable takes.
	IRQ   *int64 `json:"irq"`
	Level *int   `json:"level"`
	// Lines leads from the CPU's line to the one at the device's own controller.
	Lines  []int   `json:"lines"`
	Status Status  `json:"status"`
	Reason *string `json:"reason"`

	Handler  *string `json:"handler"`
	Argument *string `json:"argument"`
	Direct   bool    `json:"direct"`
	Shared   bool    `json:"shared"`

	Device *Device `json:"device"`
	Node   *string `json:"node"`
	// Name and Priority are the devicetree's.
	Name     *string `json:"name"`
	Priority *int64  `json:"priority"`

	passesFunction bool // as to a trampoline, which then says little itself
}

// Device is the device that an interrupt belongs to.
type Device struct {
	Handle int    `json:"handle"`
	Name   string `json:"name"`
}

// Of lists the connected interrupts of a build, and those that the node of a
// device declares in vain, by line.
func Of(b *firmware.Build) (*List, error) {
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	img, _ := b.Image() // loaded above
	j := &joiner{wiring: readWiring(b, img), bySlot: map[int][]*declaration{}, clients: map[int]int{}, renumbered: map[*dt.Node]bool{}}
	list := &List{Schema: document.Schema, Source: document.OrNull(j.source), Unknown: []string{}}
	declared, err := j.readDevicetree(b, devices)
	if err != nil {
		list.Unknown = append(list.Unknown, "nodes and unserved lines are unknown: "+cmp.Or(b.WhyNoNodes(), err).Error())
	}
	switch {
	case j.source == "":
		list.Unknown = append(list.Unknown, "handlers are unknown: "+j.open)
	case j.open != "":
		list.Unknown = append(list.Unknown, "the list may be incomplete: "+j.open)
	}
	j.indexArguments(devices)
	for _, c := range j.found {
		j.clients[c.slot]++
	}
	// A handler that names its device claims that device's declaration first.
	for _, named := range []bool{true, false} {
		for _, c := range j.found {
			if owner := j.owners[c.argument]; (owner != nil) == named {
				j.addConnection(c, owner)
			}
		}
	}
	for _, d := range declared {
		if d.device != nil && !d.answered {
			j.addUnanswered(d)
		}
	}
	slices.SortStableFunc(j.rows, func(a, b Interrupt) int {
		return cmp.Or(cmp.Compare(uint(document.OrZero(a.Level)-1), uint(document.OrZero(b.Level)-1)), slices.Compare(a.Lines, b.Lines))
	})
	list.Interrupts = document.List(j.rows)
	return list, nil
}

type joiner struct {
	wiring
	bySlot  map[int][]*declaration
	byOwner map[ownedSlot]*declaration
	clients map[int]int                 // the number of handlers, by slot
	owners  map[uint64]*firmware.Device // by what a handler can be given
	// renumbered holds the nodes with a handler on a line that no node declares.
	renumbered map[*dt.Node]bool
	rows       []Interrupt
}

// ownedSlot goes by the node, which several devices can share.
type ownedSlot struct {
	owner *dt.Node
	slot  int
}

func (j *joiner) readDevicetree(b *firmware.Build, devices []firmware.Device) ([]*declaration, error) {
	tree, err := b.MatchedDevicetree()
	if err != nil {
		return nil, err
	}
	declared, err := declarations(tree, devices, j.numbering)
	j.byOwner = map[ownedSlot]*declaration{}
	for _, d := range declared {
		if d.beyond == "" {
			j.bySlot[d.slot] = append(j.bySlot[d.slot], d)
			key := ownedSlot{d.node, d.slot}
			j.byOwner[key] = cmp.Or(j.byOwner[key], d)
		}
	}
	return declared, err
}

// indexArguments lets a device, its data or its config name it, unless devices share them.
func (j *joiner) indexArguments(devices []firmware.Device) {
	j.owners = map[uint64]*firmware.Device{}
	linked, _ := j.img.Devices() // the first link's may be unreadable, and then no argument names one
	for i, d := range linked {
		if i >= len(devices) || d.Symbol.Name != devices[i].Symbol.Name {
			break
		}
		for _, addr := range []uint64{d.Symbol.Addr, d.Data, d.Config} {
			if other, taken := j.owners[addr]; taken && other != &devices[i] {
				j.owners[addr] = nil
			} else if addr != 0 {
				j.owners[addr] = &devices[i]
			}
		}
	}
}

// addConnection gives a handler to the device that it is passed, or else to
// each node that declares its line.
func (j *joiner) addConnection(c connection, owner *firmware.Device) {
	row := Interrupt{Status: Connected, Handler: j.name(c.handler), Argument: j.name(c.argument), Direct: c.direct, Shared: j.clients[c.slot] > 1}
	j.setLine(&row, c.line)
	if j.isFunction(c.argument) {
		row.Argument, row.passesFunction = j.name(j.codeAddress(c.argument)), true
	}
	declared := j.bySlot[c.slot]
	if owner != nil {
		d := j.byOwner[ownedSlot{owner.Node, c.slot}]
		if d == nil && len(declared) == 1 && owner.Node != nil && (declared[0].node == owner.Node.Parent || declared[0].node.Parent == owner.Node) {
			d = declared[0] // as for a timer's PWM child
		}
		if d != nil {
			j.setDeclaration(&row, d)
		}
		if len(declared) == 0 {
			j.renumbered[owner.Node] = true
		}
		row.setDevice(owner)
		j.rows = append(j.rows, row)
		return
	}
	if row.Shared {
		declared = nil // nothing tells which handler is whose
	}
	if slices.ContainsFunc(declared, func(d *declaration) bool { return d.device != nil }) {
		declared = slices.DeleteFunc(slices.Clone(declared), func(d *declaration) bool { return d.device == nil })
	}
	if len(declared) == 0 {
		j.rows = append(j.rows, row)
	}
	for _, d := range declared {
		j.setDeclaration(&row, d)
		j.rows = append(j.rows, row)
	}
}

func (j *joiner) addUnanswered(d *declaration) {
	var reason string
	switch {
	case d.beyond != "":
		reason = d.beyond
	case j.byOwner[ownedSlot{d.node, d.slot}].answered:
		return // one line under two names
	case j.clients[d.slot] > 0:
		reason = "the line has a handler, which is not given this device"
	case j.renumbered[d.node]:
		reason = "the device has a handler on a line that no node declares, so its driver may number the lines otherwise"
	case j.open != "":
		reason = j.open
	case d.slot < 0 || d.slot >= j.length:
		reason = "the number lies outside the interrupt table, so it is no line of the CPU"
	}
	row := Interrupt{Status: Unserved, Reason: document.OrNull(reason)}
	if reason != "" {
		row.Status = Unknown
	}
	j.setDeclaration(&row, d)
	j.rows = append(j.rows, row)
}

func (j *joiner) setLine(row *Interrupt, l line) {
	if l.level == 0 {
		return
	}
	row.Level, row.Lines = &l.level, l.at[:l.level]
	if number := j.encode(l); l.level == 1 || j.multiLevel {
		row.IRQ = &number
	}
}

func (j *joiner) setDeclaration(row *Interrupt, d *declaration) {
	d.answered = true
	j.setLine(row, d.line)
	row.Node, row.Name, row.Priority, row.Device = &d.node.Path, document.OrNull(d.Name), nil, nil
	if priority, has := d.Cell("priority"); has {
		row.Priority = &priority
	}
	if d.device != nil {
		row.setDevice(d.device)
	}
}

func (row *Interrupt) setDevice(d *firmware.Device) {
	if row.Device = (&Device{d.Handle, d.Name}); d.Node != nil {
		row.Node = &d.Node.Path
	}
}

// name is the symbol that starts at addr, else the number. An argument is often
// a register address or a small integer, so the inside of a symbol says little.
func (j *joiner) name(addr uint64) *string {
	if addr == 0 {
		return nil
	}
	text := fmt.Sprintf("%#x", addr)
	if sym, found := j.img.SymbolAt(addr); found && sym.Addr == addr {
		text = symbolname.Readable(elfparse.SourceName(sym.Name))
	}
	return &text
}
