package deviceinfo

import (
	"errors"
	"slices"

	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
)

// Dependency is a device that this one requires or supports, and why.
type Dependency struct {
	Handle int     `json:"handle"`
	Name   string  `json:"name"`
	Node   *string `json:"node"`
	// Injected is set if the dependent's definition names the dependency.
	Injected bool `json:"injected"`
	// Routes lead from the dependent to the dependency, one for each of the
	// dependent's properties. They are nil without a devicetree.
	Routes []Route `json:"routes"`

	title string
}

// Route is a chain of edges. Each but the last ends at a node without a device.
type Route []Edge

// Edge is a step from one node to the next.
type Edge struct {
	// Property is "parent", a property such as "clocks", or one of a child node,
	// as in "gpios of /leds/led_0". It is nil if the devicetree's file does not tell.
	Property *string `json:"property"`
	Node     string  `json:"node"`
}

func (c *collector) readDependencies() error {
	if !c.device.ListsKnown {
		c.unknown("dependencies are", errors.New("without the devicetree they need an image built with CONFIG_DEVICE_DEPS"))
		return nil
	}
	r := router{present: map[*dt.Node]bool{}, searched: map[*dt.Node]predecessors{}}
	for _, d := range c.all {
		r.present[d.Node] = true
	}
	c.Requires, c.Supports = []Dependency{}, []Dependency{}
	for _, handle := range c.device.Needs() {
		c.Requires = append(c.Requires, r.dependency(&c.all[handle-1], c.device, &c.all[handle-1]))
	}
	for _, handle := range c.device.Supports {
		c.Supports = append(c.Supports, r.dependency(&c.all[handle-1], &c.all[handle-1], c.device))
	}
	return r.err
}

// predecessors maps each node that a search has reached to the one before it.
type predecessors map[*dt.Node]*dt.Node

// router finds the edges behind a dependency. As in the handle arrays, a way
// ends at the first node with a device, and at the root.
type router struct {
	present  map[*dt.Node]bool
	searched map[*dt.Node]predecessors
	err      error
}

// dependency describes shown, which is one of the two ends.
func (r *router) dependency(shown, dependent, needed *firmware.Device) Dependency {
	d := Dependency{Handle: shown.Handle, Name: shown.Name, title: shown.Title(), Injected: slices.Contains(dependent.Injected, needed.Handle)}
	if shown.Node != nil {
		d.Node = &shown.Node.Path
	}
	if dependent.Node == nil || needed.Node == nil {
		return d
	}
	d.Routes = []Route{}
	var seen []string
	for _, next := range dependent.Node.DependsOn {
		before := r.search(next)
		if _, reached := before[needed.Node]; !reached {
			continue
		}
		var rest Route
		for to := needed.Node; to != next; to = before[to] {
			rest = append(rest, Edge{document.OrNull(r.causes(before[to], to)[0]), to.Path})
		}
		slices.Reverse(rest)
		for _, cause := range r.causes(dependent.Node, next) {
			if !slices.Contains(seen, cause) {
				seen, d.Routes = append(seen, cause), append(d.Routes, append(Route{{document.OrNull(cause), next.Path}}, rest...))
			}
		}
	}
	slices.SortStableFunc(d.Routes, func(a, b Route) int { return len(a) - len(b) })
	return d
}

// search finds the shortest ways from start.
func (r *router) search(start *dt.Node) predecessors {
	if before, done := r.searched[start]; done {
		return before
	}
	before := predecessors{start: nil}
	for queue := []*dt.Node{start}; len(queue) > 0; queue = queue[1:] {
		if r.present[queue[0]] || queue[0].Parent == nil {
			continue
		}
		for _, next := range queue[0].DependsOn {
			if _, reached := before[next]; !reached {
				before[next], queue = queue[0], append(queue, next)
			}
		}
	}
	r.searched[start] = before
	return before
}

// causes describes an edge in at least one way, which is "" if the cause is unknown.
func (r *router) causes(from, to *dt.Node) []string {
	causes, err := from.Causes(to)
	if err != nil {
		r.err = err
	}
	texts := make([]string, max(1, len(causes)))
	for i, cause := range causes {
		texts[i] = cause.Describe(from)
	}
	return texts
}
