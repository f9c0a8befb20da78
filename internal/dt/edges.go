package dt

import "slices"

// Cause is one reason why a node depends on another.
type Cause struct {
	// Node has the property: the dependent node itself, or a descendant that
	// shares its binding. It is the other node if its binding reverses the edge.
	Node *Node
	// Property names the property, or is "" for the edge to the parent.
	Property string
}

// Causes explains n's edge to target, one of its DependsOn. The result is empty
// if the tree's file does not tell: see Details.UndeclaredUnknown.
func (n *Node) Causes(target *Node) ([]Cause, error) {
	if err := n.tree.decode(); err != nil {
		return nil, err
	}
	var causes []Cause
	if target == n.Parent {
		causes = append(causes, Cause{Node: n})
	}
	if causes = append(causes, n.references(target)...); len(causes) > 0 {
		return causes, nil
	}
	for queue := []*Node{n}; len(queue) > 0; queue = queue[1:] {
		for _, child := range queue[0].Children {
			if len(child.Compatibles) == 0 {
				causes = append(causes, child.references(target)...)
				queue = append(queue, child)
			}
		}
	}
	if len(causes) == 0 {
		return target.references(n), nil
	}
	return causes, nil
}

// references returns the properties of n that make an edge to target.
func (n *Node) references(target *Node) []Cause {
	controls := func(s Specifier) bool { return s.Controller == target }
	var causes []Cause
	for _, p := range n.details.Properties {
		if !p.Undeclared && p.Type != Path && (slices.Contains(p.Nodes, target) || slices.ContainsFunc(p.Specifiers, controls)) {
			causes = append(causes, Cause{n, p.Name})
		}
	}
	if slices.ContainsFunc(n.details.Interrupts, controls) {
		name := "interrupts"
		if n.details.Property("interrupts-extended") != nil {
			name = "interrupts-extended"
		}
		causes = append(causes, Cause{n, name})
	}
	return causes
}

// Describe puts the cause in a few words: "parent", "clocks" or "gpios of /leds/led_0".
func (c Cause) Describe(dependent *Node) string {
	switch {
	case c.Property == "":
		return "parent"
	case c.Node == dependent:
		return c.Property
	}
	return c.Property + " of " + c.Node.Path
}
