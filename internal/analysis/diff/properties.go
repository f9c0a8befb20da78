package diff

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/text/escape"
)

var errOnlyDeclared = errors.New("the generated header has only those that a binding declares; keep edt.pickle with the build")

// properties compares what two devicetrees say about a device.
type properties struct {
	// elsewhere has the paths of the nodes that, in either build, have a device
	// or belong to a pin control state. They are not compared as mere children.
	elsewhere map[string]bool
	// asMacros is set if either tree comes from a generated header.
	asMacros bool
}

// newProperties also decodes the nodes' details, so that no later call can fail.
func newProperties(builds []*firmware.Build, snapshots [2]*snapshot) (*properties, error) {
	p := &properties{elsewhere: map[string]bool{}}
	for i, b := range builds {
		tree, err := b.Devicetree()
		if err != nil {
			return nil, err
		}
		if tree.NamesAsMacros {
			p.asMacros = true
			snapshots[i].lack(errOnlyDeclared, Property)
		}
		for _, node := range tree.Nodes {
			details, err := node.Details()
			if err != nil {
				return nil, err
			}
			for _, state := range details.PinStates {
				for _, pins := range state.Nodes {
					p.elsewhere[pins.Path] = true
				}
			}
		}
		for _, s := range snapshots[i].subjects {
			if s.node != nil {
				p.elsewhere[s.node.Path] = true
			}
		}
	}
	return p, nil
}

// changes lists the differences in a device's node and its children, and then
// in the pin control states that it has in both builds. A state that only one
// has shows in the property that refers to it.
func (p *properties) changes(before, after *dt.Node) []Change {
	if p == nil || before == nil || after == nil {
		return nil
	}
	old, now := p.settingsOf(before, ""), p.settingsOf(after, "")
	changes := p.compare(old, now)
	for _, path := range slices.Sorted(maps.Keys(now.pins)) {
		if old.pins[path] != nil {
			changes = append(changes, p.compare(p.settingsOf(old.pins[path], path+"/"), p.settingsOf(now.pins[path], path+"/"))...)
		}
	}
	return changes
}

// settings is what a node and its children hold.
type settings struct {
	values map[string]setting  // by name, as both trees can spell it
	pins   map[string]*dt.Node // the nodes of their pin control states, by path
}

// setting is one property. Its name starts with the path of the child that has it.
type setting struct {
	name string
	value
}

func (p *properties) settingsOf(node *dt.Node, prefix string) settings {
	s := settings{map[string]setting{}, map[string]*dt.Node{}}
	p.collect(s, node, prefix)
	return s
}

func (p *properties) collect(s settings, node *dt.Node, prefix string) {
	details, _ := node.Details() // newProperties has decoded them
	for name, v := range valuesOf(details) {
		key := name
		if p.asMacros {
			key = escape.MacroName(name)
		}
		s.values[prefix+key] = setting{prefix + name, v}
	}
	for _, state := range details.PinStates {
		for _, pins := range state.Nodes {
			s.pins[pins.Path] = pins
		}
	}
	for _, child := range node.Children {
		if child.Enabled() && !p.elsewhere[child.Path] {
			p.collect(s, child, prefix+child.Name+"/")
		}
	}
}

func (p *properties) compare(before, after settings) (changes []Change) {
	all := maps.Clone(before.values)
	maps.Copy(all, after.values)
	for key, named := range all {
		old, now := before.values[key], after.values[key]
		if p.differ(old.value, now.value) {
			changes = append(changes, Change{Field: Property, Name: named.name, Old: old.text, New: now.text})
		}
	}
	slices.SortFunc(changes, func(a, b Change) int { return strings.Compare(a.Name, b.Name) })
	return changes
}

func (p *properties) differ(a, b value) bool {
	switch {
	case a.unknown || b.unknown, p.asMacros && (a.notInHeader || b.notInHeader):
		return false
	case p.asMacros && (a.text == "" || b.text == ""): // a header has 0 for a boolean that is not set
		return a.cells+b.cells != "0"
	}
	return a.cells != b.cells || (a.text == "") != (b.text == "")
}
