// Package graph tells which devices need which, and through which properties.
package graph

import (
	"slices"
	"sync"

	"zpost/internal/digraph"
	"zpost/internal/dt"
	"zpost/internal/firmware"
)

// Graph is the devices of a build with their dependencies.
type Graph struct {
	// Needs and Users hold rising handles, by handle. They leave out a device's
	// edge to itself, which orders nothing.
	Needs, Users [][]int

	devices   []firmware.Device
	hasDevice map[*dt.Node]bool
	mutex     sync.Mutex
	searched  map[*dt.Node]digraph.Paths[*dt.Node]
}

// Of returns the graph of a build. It has no edges if Build.WhyNoLists has a reason.
func Of(b *firmware.Build) (*Graph, error) { return firmware.Once(b, connect) }

func connect(b *firmware.Build) (*Graph, error) {
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	g := &Graph{
		Needs: make([][]int, len(devices)+1), Users: make([][]int, len(devices)+1),
		devices: devices, hasDevice: map[*dt.Node]bool{}, searched: map[*dt.Node]digraph.Paths[*dt.Node]{},
	}
	for _, d := range devices {
		g.hasDevice[d.Node] = true
		for _, needed := range d.Needs() {
			if needed != d.Handle {
				g.Needs[d.Handle], g.Users[needed] = append(g.Needs[d.Handle], needed), append(g.Users[needed], d.Handle)
			}
		}
	}
	return g, nil
}

// Device returns the device with a valid handle.
func (g *Graph) Device(handle int) *firmware.Device { return &g.devices[handle-1] }

// OnlyInjected reports an edge that the dependent's definition gives, and not its node.
func (g *Graph) OnlyInjected(dependent, needed int) bool {
	_, required := slices.BinarySearch(g.Device(dependent).Requires, needed)
	return !required
}

// Chain lists in handle order the device requires with all that it needs, and
// supports with all that need it. A handle of 0 adds none, and two give every device.
func (g *Graph) Chain(requires, supports int) (handles []int) {
	above := digraph.From(requires, func(handle int) []int { return g.Needs[handle] })
	below := digraph.From(supports, func(handle int) []int { return g.Users[handle] })
	for _, d := range g.devices {
		if requires == 0 && supports == 0 || above.Reaches(d.Handle) || below.Reaches(d.Handle) {
			handles = append(handles, d.Handle)
		}
	}
	return handles
}

// Step is an edge of the devicetree. Its Cause is zero if the tree's file does not tell.
type Step struct {
	From, To *dt.Node
	Cause    dt.Cause
}

// Routes gives the steps from one device's node to that of one it needs: a
// shortest route for each property of the dependent, and the shortest of them first.
func (g *Graph) Routes(dependent, needed *dt.Node) (routes [][]Step, err error) {
	var seen []dt.Cause
	for _, next := range dependent.DependsOn {
		path := g.search(next).To(needed)
		if path == nil {
			continue
		}
		var rest []Step
		for i, to := range path[1:] {
			causes, _ := causesOf(path[i], to) // the call below fails alike
			rest = append(rest, Step{path[i], to, causes[0]})
		}
		causes, err := causesOf(dependent, next)
		if err != nil {
			return nil, err
		}
		for _, cause := range causes {
			if !slices.Contains(seen, cause) {
				seen, routes = append(seen, cause), append(routes, append([]Step{{dependent, next, cause}}, rest...))
			}
		}
	}
	slices.SortStableFunc(routes, func(a, b []Step) int { return len(a) - len(b) })
	return routes, nil
}

// search ends each path where the handle arrays do: at a node with a device, and at the root.
func (g *Graph) search(start *dt.Node) digraph.Paths[*dt.Node] {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if _, done := g.searched[start]; !done {
		g.searched[start] = digraph.From(start, func(n *dt.Node) []*dt.Node {
			if g.hasDevice[n] || n.Parent == nil {
				return nil
			}
			return n.DependsOn
		})
	}
	return g.searched[start]
}

// causesOf gives at least one cause, which may be the unknown one.
func causesOf(from, to *dt.Node) ([]dt.Cause, error) {
	causes, err := from.Causes(to)
	if len(causes) == 0 {
		causes = []dt.Cause{{}}
	}
	return causes, err
}
