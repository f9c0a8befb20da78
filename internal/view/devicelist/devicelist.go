// Package devicelist is the result of "zpost devices", as data and as a table.
package devicelist

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"zpost/apisections"
	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/text/suggest"
	"zpost/internal/text/symbolname"
	"zpost/internal/text/table"
)

// List has the shape of schemas/devices.schema.json.
type List struct {
	Schema  int      `json:"schema"`
	Image   Image    `json:"image"`
	Devices []Device `json:"devices"`
	// Unknown gives the reason for each kind of value that is null for want of input.
	Unknown []string `json:"unknown"`
}

// Image describes the ELF.
type Image struct {
	Arch        string `json:"arch"`
	Bits        int    `json:"bits"`
	APISections bool   `json:"api_sections"`
}

// Device is one row.
type Device struct {
	Handle        int                   `json:"handle"`
	Symbol        *string               `json:"symbol"`
	Name          string                `json:"name"`
	Ordinal       *int                  `json:"ordinal"`
	Node          *string               `json:"node"`
	Class         *string               `json:"class"`
	ClassEvidence *apisections.Evidence `json:"class_evidence"`
	ParentClasses []string              `json:"parent_classes"`
	API           *API                  `json:"api"`
	InitLevel     *string               `json:"init_level"`
	Deferred      bool                  `json:"deferred"`
	Requires      []int                 `json:"requires"`
	Injected      []int                 `json:"injected"`
	Supports      []int                 `json:"supports"`

	classUnknown bool
}

// API is a device's API struct.
type API struct {
	Symbol  *string `json:"symbol"`
	Type    *string `json:"type"`
	Section *string `json:"section"`
}

// Of lists the devices of a build.
func Of(b *firmware.Build) (*List, error) {
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	apis, err := b.APIs()
	if err != nil {
		return nil, err
	}
	img, _ := b.Image()       // loaded above
	catalog, _ := b.Catalog() // likewise
	list := &List{
		Schema:  document.Schema,
		Image:   Image{Arch: img.Arch(), Bits: 8 * img.WordSize(), APISections: len(catalog.Classes()) > 0},
		Devices: make([]Device, len(devices)),
		Unknown: unknowns(b, devices, apis),
	}
	for i := range devices {
		list.Devices[i] = row(&devices[i], &apis[i])
	}
	if mutable, _ := img.MutableDevices(); len(mutable) > 0 {
		names := make([]string, len(mutable))
		for i, d := range mutable {
			names[i] = d.Name
		}
		list.Unknown = append(list.Unknown, "mutable devices have no handle and are not listed: "+strings.Join(names, ", "))
	}
	return list, nil
}

func row(d *firmware.Device, api *apisections.API) Device {
	r := Device{
		Handle: d.Handle, Symbol: document.OrNull(d.Symbol.Name), Name: d.Name,
		Class: document.OrNull(api.Class), ClassEvidence: document.OrNull(api.Evidence), ParentClasses: document.List(api.Parents),
		classUnknown: api.Class == "" && api.TypeErr != nil,
	}
	if d.Ordinal != elfparse.NoOrdinal {
		r.Ordinal = &d.Ordinal
	}
	if d.Node != nil {
		r.Node = &d.Node.Path
	}
	if api.Addr != 0 {
		r.API = &API{Symbol: document.OrNull(api.Symbol.Name), Type: document.OrNull(api.TypeName())}
		if api.Section != nil {
			r.API.Section = &api.Section.Name
		}
	}
	if d.Init != nil {
		r.InitLevel, r.Deferred = document.OrNull(d.Init.Level), d.Init.Deferred
	}
	if d.ListsKnown {
		r.Requires, r.Injected, r.Supports = document.List(d.Requires), document.List(d.Injected), document.List(d.Supports)
	}
	return r
}

func unknowns(b *firmware.Build, devices []firmware.Device, apis []apisections.API) []string {
	reasons := []string{}
	if len(devices) == 0 {
		return reasons
	}
	if reason := b.WhyNoNodes(); reason != nil {
		reasons = append(reasons, "nodes are unknown: "+reason.Error())
	}
	if !devices[0].ListsKnown {
		reasons = append(reasons, "dependencies are unknown: without the devicetree they need an image built with CONFIG_DEVICE_DEPS")
	}
	if i := slices.IndexFunc(apis, func(api apisections.API) bool { return api.TypeErr != nil }); i >= 0 {
		reason := b.Reason(apis[i].TypeErr)
		reasons = append(reasons, fmt.Sprintf("some API types are unknown, such as that of %s: %s", devices[i].Title(), reason))
	}
	return reasons
}

// Keep drops the devices that are of none of classes, where a class includes
// those that extend it. It returns a hint for each class that no device has.
func (l *List) Keep(classes []string) (hints []string) {
	var known []string
	for _, d := range l.Devices {
		known = append(known, d.classes()...)
	}
	for _, class := range classes {
		if slices.Contains(known, class) {
			continue
		}
		hint := fmt.Sprintf("no device has the class %q", class)
		if len(known) > 0 {
			hint += "; the nearest classes are " + strings.Join(suggest.Nearest(class, known, 3), ", ")
		}
		hints = append(hints, hint)
	}
	l.Devices = slices.DeleteFunc(l.Devices, func(d Device) bool {
		return !slices.ContainsFunc(d.classes(), func(class string) bool { return slices.Contains(classes, class) })
	})
	return hints
}

func (d *Device) classes() []string {
	if d.Class == nil {
		return nil
	}
	return append([]string{*d.Class}, d.ParentClasses...)
}

func text(value *string, unknown bool) string {
	switch {
	case value != nil:
		return *value
	case unknown:
		return table.Unknown
	}
	return ""
}

// cells is a device as text. An empty cell means none.
type cells struct{ handle, name, node, ordinal, class, api, section, level string }

func (d *Device) cells() cells {
	c := cells{
		handle: strconv.Itoa(d.Handle), name: d.Name, node: text(d.Node, d.Ordinal != nil),
		class: text(d.Class, d.classUnknown), level: text(d.InitLevel, !d.Deferred),
	}
	if d.Ordinal != nil {
		c.ordinal = strconv.Itoa(*d.Ordinal)
	}
	if d.API != nil {
		c.api, c.section = symbolname.Readable(text(d.API.Symbol, true)), text(d.API.Section, true)
	}
	if d.Deferred {
		c.level = "deferred"
	}
	return c
}

func handles(list []int, format func([]int) string) string {
	if list == nil {
		return table.Unknown
	}
	return format(list)
}

// Table has one fact in each column, for CSV and Markdown.
func (l *List) Table() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "Handle", Right: true}, {Title: "Name"}, {Title: "Node"}, {Title: "Ordinal", Right: true}, {Title: "Class"},
		{Title: "API symbol"}, {Title: "API section"}, {Title: "Init level"}, {Title: "Requires"}, {Title: "Injected"}, {Title: "Supports"},
	}}
	for _, d := range l.Devices {
		c := d.cells()
		t.Add(c.handle, c.name, c.node, c.ordinal, c.class, c.api, c.section, c.level,
			handles(d.Requires, table.Numbers), handles(d.Injected, table.Numbers), handles(d.Supports, table.Numbers))
	}
	return t
}

// CompactTable fits a terminal: the long facts go on a second line, and
// injected handles join the required ones behind a plus sign.
func (l *List) CompactTable() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "#", Right: true}, {Title: "Name"}, {Title: "Node", Under: true}, {Title: "Class"}, {Title: "API (section)", Under: true},
		{Title: "Level"}, {Title: "Ord", Right: true}, {Title: "Requires", Wrap: true}, {Title: "Supports", Wrap: true},
	}}
	for _, d := range l.Devices {
		c := d.cells()
		if c.api != "" {
			c.api += " (" + c.section + ")"
		}
		requires := handles(d.Requires, table.Ranges)
		for _, handle := range d.Injected {
			requires += " +" + strconv.Itoa(handle)
		}
		t.Add(c.handle, cmp.Or(c.name, `""`), c.node, c.class, c.api, c.level, c.ordinal,
			strings.TrimSpace(requires), handles(d.Supports, table.Ranges))
	}
	return t
}
