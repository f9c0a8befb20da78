// Package graph is the result of "zpost graph": the devices and what each needs.
package graph

import (
	"slices"

	"zpost/internal/firmware"
	"zpost/internal/text/document"
)

// Graph has the shape of schemas/graph.schema.json.
type Graph struct {
	Schema int `json:"schema"`
	// Requires and Supports are the handles that the graph was followed from.
	Requires *int     `json:"requires"`
	Supports *int     `json:"supports"`
	Devices  []Device `json:"devices"`
	// Edges is nil if the dependencies are unknown.
	Edges []Edge `json:"edges"`
	// Unknown gives the reason for each kind of value that is null for want of input.
	Unknown []string `json:"unknown"`

	byHandle     []Device
	needs, users [][]link // by handle, in the whole build
}

// Device is a vertex.
type Device struct {
	Handle   int     `json:"handle"`
	Name     string  `json:"name"`
	Node     *string `json:"node"`
	Deferred bool    `json:"deferred"`

	title, nodeName string
}

// Edge says that one device needs another.
type Edge struct {
	Device   int `json:"device"`
	Requires int `json:"requires"`
	// Injected is set if only the device's definition says so, and not its node.
	Injected bool `json:"injected"`
}

// link is an edge as one of its ends sees it.
type link struct {
	handle   int
	injected bool
}

// Of returns the graph of a build. With the name of a device in requires, it is
// only that device and all it needs; with one in supports, all that need it.
func Of(b *firmware.Build, requires, supports string) (*Graph, error) {
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	g := &Graph{Schema: document.Schema, Devices: []Device{}, Edges: []Edge{}, Unknown: []string{}}
	g.connect(devices)
	if g.Requires, err = handleOf(b, requires); err != nil {
		return nil, err
	}
	if g.Supports, err = handleOf(b, supports); err != nil {
		return nil, err
	}
	above, below := reach(g.needs, g.Requires), reach(g.users, g.Supports)
	shown := func(handle int) bool { return g.Requires == nil && g.Supports == nil || above[handle] || below[handle] }
	for _, d := range g.byHandle[1:] {
		if !shown(d.Handle) {
			continue
		}
		g.Devices = append(g.Devices, d)
		for _, need := range g.needs[d.Handle] {
			if shown(need.handle) {
				g.Edges = append(g.Edges, Edge{d.Handle, need.handle, need.injected})
			}
		}
	}
	if len(devices) > 0 && !devices[0].ListsKnown {
		g.Edges = nil
		g.Unknown = append(g.Unknown, "dependencies are unknown: they need this build's devicetree, or an image built with CONFIG_DEVICE_DEPS")
	}
	return g, nil
}

// connect leaves out a device's edge to itself, which orders nothing.
func (g *Graph) connect(devices []firmware.Device) {
	g.byHandle, g.needs, g.users = make([]Device, len(devices)+1), make([][]link, len(devices)+1), make([][]link, len(devices)+1)
	for i := range devices {
		d := &devices[i]
		vertex := Device{Handle: d.Handle, Name: d.Name, Deferred: d.Init != nil && d.Init.Deferred, title: d.Title()}
		if d.Node != nil {
			vertex.Node, vertex.nodeName = &d.Node.Path, d.Node.Name
		}
		g.byHandle[d.Handle] = vertex
		for _, handle := range d.Needs() {
			if _, required := slices.BinarySearch(d.Requires, handle); handle != d.Handle {
				g.needs[d.Handle] = append(g.needs[d.Handle], link{handle, !required})
				g.users[handle] = append(g.users[handle], link{d.Handle, !required})
			}
		}
	}
}

func handleOf(b *firmware.Build, name string) (*int, error) {
	if name == "" {
		return nil, nil
	}
	d, err := b.FindDevice(name)
	if err != nil {
		return nil, err
	}
	return &d.Handle, nil
}

// reach marks by handle the devices that links lead to from start, if there is one.
func reach(links [][]link, start *int) []bool {
	reached := make([]bool, len(links))
	if start == nil {
		return reached
	}
	reached[*start] = true
	for queue := []int{*start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range links[queue[0]] {
			if !reached[next.handle] {
				reached[next.handle], queue = true, append(queue, next.handle)
			}
		}
	}
	return reached
}

// label is the node's path, then the device's name unless the path ends in it.
func (d *Device) label() []string {
	switch {
	case d.Node == nil:
		return []string{d.title}
	case d.Name == "" || d.Name == d.nodeName:
		return []string{*d.Node}
	}
	return []string{*d.Node, d.Name}
}
