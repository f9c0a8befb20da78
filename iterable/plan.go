package iterable

import (
	"fmt"
	"slices"
	"strings"

	"zpost/internal/text/escape"
)

// Form is a way to lay out the sections of driver API structs.
type Form string

const (
	// Flat gives each struct type an output section of its own, as Zephyr 4.1
	// to 4.4 do. It cannot express inheritance.
	Flat Form = "flat"
	// Nested puts all types into one output section, each within the extended
	// range of the type that it extends, as later releases do.
	Nested Form = "nested"
)

// Declaration asks for the iterable section of one struct type.
type Declaration struct {
	Name    string // as in "i3c_driver_api"
	Extends string // the parent's name, or empty
}

// Plan is a checked layout of iterable sections, ready to be written in each
// of the languages that a Zephyr build reads it in.
type Plan struct {
	form      Form
	alignment int
	steps     []step
}

// A step is a place in the layout: a type's own elements, or the end of its
// extended range, which takes in its descendants.
type step struct {
	name        string
	extendedEnd bool
}

const (
	// minAlignment is the size of the smallest pointer; API structs hold pointers.
	minAlignment = 4
	// maxSteps bounds the layout, which repeated names can double at each level.
	maxSteps = 1 << 18
)

// NewPlan lays out declarations in their order, with every input section
// aligned to alignment bytes, a power of two from 4 up. As in Zephyr, a
// repeated name is laid out again.
//
// It refuses a name that is no C identifier, a parent that is not declared, a
// type with two parents and a cycle of types.
func NewPlan(declarations []Declaration, form Form, alignment int) (*Plan, error) {
	if form != Flat && form != Nested {
		return nil, fmt.Errorf("unknown form %q: use %s or %s", form, Flat, Nested)
	}
	if alignment < minAlignment || alignment&(alignment-1) != 0 {
		return nil, fmt.Errorf("an alignment of %d would misalign pointers: use 4, or 8 on a 64-bit target", alignment)
	}
	parents, err := declaredParents(declarations)
	if err != nil {
		return nil, err
	}
	if err := refuseInheritanceCycle(declarations, parents); err != nil {
		return nil, err
	}

	plan := &Plan{form: form, alignment: alignment}
	if form == Nested {
		if plan.steps, err = nestedSteps(declarations, parents); err != nil {
			return nil, err
		}
		return plan, nil
	}
	for _, d := range declarations {
		plan.steps = append(plan.steps, step{name: d.Name})
	}
	return plan, nil
}

// declaredParents maps every declared name to its parent, or to "".
func declaredParents(declarations []Declaration) (map[string]string, error) {
	parents := make(map[string]string, len(declarations))
	for _, d := range declarations {
		if !escape.IsCIdentifier(d.Name) {
			return nil, fmt.Errorf("the struct name %.80q is not a C identifier: correct the tagged declaration", d.Name)
		}
		switch known := parents[d.Name]; {
		case known == "":
			parents[d.Name] = d.Extends
		case d.Extends != "" && d.Extends != known:
			return nil, fmt.Errorf("%s extends both %.80q and %.80q: keep one DEVICE_API_EXTENDS", d.Name, known, d.Extends)
		}
	}
	for _, d := range declarations {
		if _, declared := parents[d.Extends]; d.Extends != "" && !declared {
			return nil, fmt.Errorf("%s extends %.80q, which is not a tagged struct: "+
				"tag the parent, or correct the DEVICE_API_EXTENDS", d.Name, d.Extends)
		}
	}
	return parents, nil
}

func refuseInheritanceCycle(declarations []Declaration, parents map[string]string) error {
	reachedFrom := make(map[string]int, len(parents)) // the declaration whose walk came by first
	for i, d := range declarations {
		var chain []string
		for name := d.Name; name != ""; name = parents[name] {
			from, reached := reachedFrom[name]
			if reached && from == i {
				cycle := append(chain[slices.Index(chain, name):], name)
				return fmt.Errorf("%s: remove a DEVICE_API_EXTENDS to break the cycle", strings.Join(cycle, " extends "))
			}
			if reached {
				break
			}
			reachedFrom[name] = i
			chain = append(chain, name)
		}
	}
	return nil
}

// nestedSteps takes the parentless types in their order, and below each its
// children in name order.
func nestedSteps(declarations []Declaration, parents map[string]string) ([]step, error) {
	children := map[string][]string{}
	for _, d := range declarations {
		if d.Extends != "" {
			children[d.Extends] = append(children[d.Extends], d.Name)
		}
	}
	for _, names := range children {
		slices.Sort(names)
	}

	var steps []step
	var place func(name string) bool
	place = func(name string) bool {
		if len(steps) >= maxSteps {
			return false
		}
		steps = append(steps, step{name: name})
		for _, child := range children[name] {
			if !place(child) {
				return false
			}
		}
		steps = append(steps, step{name: name, extendedEnd: true})
		return true
	}
	for _, d := range declarations {
		if parents[d.Name] == "" && !place(d.Name) {
			return nil, fmt.Errorf("the layout passes the limit of %d lines: remove repeated names", maxSteps)
		}
	}
	return steps, nil
}
