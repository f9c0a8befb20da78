package explain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/dt/query"
	"zpost/internal/text/escape"
)

// explainMacro is for a symbol that holds an unexpanded devicetree macro in
// place of an ordinal. The preprocessor expands as far as it can, so the
// macro's first step that is not a node is what is missing.
func (x *explainer) explainMacro(e *Explanation, macro string) {
	if rest, ok := strings.CutPrefix(macro, "DT_N_ALIAS_"); ok {
		x.explainName(e, aliasNames(x.tree), rest)
	} else if rest, ok := strings.CutPrefix(macro, "DT_CHOSEN_"); ok {
		x.explainName(e, chosenNames(x.tree), rest)
	} else if rest, ok := strings.CutPrefix(macro, "DT_N_NODELABEL_"); ok {
		x.explainName(e, labelNames(x.tree), rest)
	} else if rest, ok := strings.CutPrefix(macro, "DT_N_INST_"); ok {
		x.explainInstance(e, rest)
	} else if strings.HasPrefix(macro, "DT_N_") {
		x.explainPath(e, macro)
	} else if strings.HasPrefix(macro, "__") {
		e.conclude(NoNode, "The code asks for the device of DT_INVALID_NODE, which is what "+
			"DT_COMPAT_GET_ANY_STATUS_OKAY gives when no enabled node has the compatible.")
		e.Cure.Text = "Enable or add such a node, or use DEVICE_DT_GET_ANY and test for NULL."
	} else {
		name, _ := firstStep(macro)
		e.conclude(NoNode, "%s is not a node identifier: either it is a macro that is not defined, or a bare name.", name)
		e.Cure.Text = "Name the node with DT_NODELABEL(), DT_ALIAS(), DT_CHOSEN() or DT_PATH()."
		if n := labelNames(x.tree).find(name); n != nil {
			e.setNode(n)
			e.Cure.Text = "Write " + nodeIdentifier(n) + "."
		}
	}
}

// firstStep splits a name from the upper-case steps that Zephyr's macros append.
func firstStep(text string) (name, rest string) {
	end := len(text)
	for _, step := range []string{"_ORD", "_P_", "_S_", "_PARENT", "_BUS", "_IRQ_", "_PINCTRL_", "_CHILD_"} {
		if i := strings.Index(text, step); i >= 0 {
			end = min(end, i)
		}
	}
	return text[:end], text[end:]
}

// names is one of the ways in which code names nodes.
type names struct {
	cause       Cause
	noun, macro string
	nodes       map[string]*dt.Node
	define      func(name, target string) string // an overlay line
}

func aliasNames(t *dt.Tree) names {
	return names{NoAlias, "alias", "DT_ALIAS", t.Aliases, func(name, target string) string {
		return fmt.Sprintf("/ { aliases { %s = %s; }; };", strings.ReplaceAll(name, "_", "-"), target)
	}}
}

func chosenNames(t *dt.Tree) names {
	return names{NoChosen, "chosen name", "DT_CHOSEN", t.Chosen, func(name, target string) string {
		// Any of "_", "-" and "," gives the same macro; this is the usual spelling.
		name = strings.ReplaceAll(strings.Replace(name, "_", ",", 1), "_", "-")
		return fmt.Sprintf("/ { chosen { %s = %s; }; };", name, target)
	}}
}

func labelNames(t *dt.Tree) names {
	nodes := map[string]*dt.Node{}
	for _, n := range t.Nodes {
		for _, label := range n.Labels {
			nodes[label] = n
		}
	}
	return names{NoLabel, "node label", "DT_NODELABEL", nodes, func(name, target string) string {
		return fmt.Sprintf("%s: %s { };", name, target)
	}}
}

func (ns names) identifiers() []string {
	var identifiers []string
	for name := range ns.nodes {
		identifiers = append(identifiers, escape.MacroName(name))
	}
	slices.Sort(identifiers)
	return identifiers
}

func (ns names) find(identifier string) *dt.Node {
	for _, name := range slices.Sorted(maps.Keys(ns.nodes)) {
		if escape.MacroName(name) == identifier {
			return ns.nodes[name]
		}
	}
	return nil
}

func (x *explainer) explainName(e *Explanation, ns names, text string) {
	const spelling = "In C, a name is written in lower case with underscores for dashes and commas."
	name, rest := firstStep(text)
	lower := strings.ToLower(name)
	switch n := ns.find(lower); {
	case rest == "":
		e.conclude(ns.cause, "The name in %s(%s...) is cut short, as by a dash. %s", ns.macro, name, spelling)
		e.Cure.Text = "Write the name with underscores."
		if i := slices.IndexFunc(ns.identifiers(), func(id string) bool { return strings.HasPrefix(id, lower+"_") }); i >= 0 {
			e.Cure.Text = fmt.Sprintf("Write the name with underscores, as in %s(%s).", ns.macro, ns.identifiers()[i])
		}
	case n != nil && lower != name:
		e.setNode(n)
		e.conclude(ns.cause, "There is no %s %s. %s", ns.noun, name, spelling)
		e.Cure.Text = fmt.Sprintf("Write %s(%s).", ns.macro, lower)
	case n != nil:
		e.setNode(n)
		e.conclude(StaleLog, "This devicetree does have the %s %s, so the error is from another build.", ns.noun, name)
		e.Cure.Text = rebuildAdvice
	default:
		e.conclude(ns.cause, "The code uses %s(%s), but the devicetree has no such %s.", ns.macro, name, ns.noun)
		x.cureMissingName(e, ns, lower)
	}
}

func (x *explainer) cureMissingName(e *Explanation, ns names, name string) {
	for _, other := range []names{labelNames(x.tree), aliasNames(x.tree), chosenNames(x.tree)} {
		if n := other.find(name); n != nil {
			e.Cure.Text = fmt.Sprintf("That is the %s of %s. Write %s(%s), or add the %s.", other.noun, n.Path, other.macro, name, ns.noun)
			e.Cure.Overlay = []string{ns.define(name, overlayTarget(n))}
			return
		}
	}
	e.Cure.Text = fmt.Sprintf("Add the %s, with the label of the node that you mean in place of LABEL.", ns.noun)
	e.Cure.Overlay = []string{ns.define(name, "&LABEL")}
	e.noteSimilar(name, ns.identifiers())
	e.note(`If an overlay has it already, check that CMake prints "Found devicetree overlay" for that file. ` +
		"A new overlay needs a pristine build.")
}

// explainInstance reads NUMBER_COMPATIBLE and what follows.
func (x *explainer) explainInstance(e *Explanation, text string) {
	name, _ := firstStep(text)
	digits, compatible, _ := strings.Cut(name, "_")
	instances := query.Instances(x.tree, compatible)
	if number, ok := parseOrdinal(digits); ok && number < len(instances) {
		e.setNode(instances[number])
		e.conclude(StaleLog, "This devicetree does have instance %d of %s, so the error is from another build.", number, compatible)
		e.Cure.Text = rebuildAdvice
		return
	}
	e.conclude(NoNode, "The code asks for instance %s of %s, but the number of nodes with that compatible is %d.", digits, compatible, len(instances))
	e.Cure.Text = "Add the node in an overlay, or turn off the driver or code that asks for it."
}

// longestNode follows a node identifier as far as the tree has it.
func (x *explainer) longestNode(macro string) (n *dt.Node, rest string) {
	n, rest = x.tree.Root, strings.TrimPrefix(macro, "DT_N")
	for strings.HasPrefix(rest, "_S_") {
		name, after := firstStep(rest[len("_S_"):])
		i := slices.IndexFunc(n.Children, func(child *dt.Node) bool { return escape.MacroName(child.Name) == name })
		if i < 0 {
			break
		}
		n, rest = n.Children[i], after
	}
	return n, rest
}

func (x *explainer) explainPath(e *Explanation, macro string) {
	n, rest := x.longestNode(macro)
	e.setNode(n)
	switch {
	case strings.HasPrefix(rest, "_S_"):
		name, _ := firstStep(rest[len("_S_"):])
		e.conclude(NoNode, "%s has no child named %s.", n.Path, name)
		e.Cure.Text = "Correct the path, or add the node. In C a node's name is in lower case and includes its unit address: uart@40 is uart_40."
		var children []string
		for _, child := range n.Children {
			children = append(children, escape.MacroName(child.Name))
		}
		e.noteSimilar(name, children)
	case strings.HasPrefix(rest, "_P_"):
		explainProperty(e, n, rest[len("_P_"):])
	case strings.HasPrefix(rest, "_BUS"):
		e.conclude(NoNode, "The code asks for the bus of %s, which is on none.", n.Path)
		e.Cure.Text = "Move the node under its I2C, SPI or other bus controller."
	case rest == "_ORD":
		e.conclude(StaleLog, "This devicetree does have %s, so the error is from another build.", n.Path)
		e.Cure.Text = rebuildAdvice
	default:
		e.conclude(NoNode, "Zephyr generates no macro ending in %s for %s.", strings.TrimSuffix(rest, "_ORD"), n.Path)
		e.Cure.Text = "List the node's macros with zpost dt macro."
	}
}

// explainProperty reads PROPERTY, then _IDX_n or _NAME_name, then the rest.
func explainProperty(e *Explanation, n *dt.Node, text string) {
	name, _ := firstStep(text)
	name, entry := strings.TrimSuffix(name, "_PH"), ""
	for _, step := range []string{"_IDX_", "_NAME_"} {
		if before, after, ok := strings.Cut(name, step); ok {
			name, entry = before, after
		}
	}
	details, err := n.Details()
	if err != nil {
		e.conclude(Unknown, "The code follows the property %s of %s, whose properties cannot be read: %v.", name, n.Path, err)
		e.Cure.Text = rebuildAdvice
		return
	}
	i := slices.IndexFunc(details.Properties, func(p dt.Property) bool { return escape.MacroName(p.Name) == name })
	if i < 0 {
		e.conclude(NoProperty, "The code follows the property %s of %s, which the node does not have.", name, n.Path)
		e.Cure.Text = "Add the property, with its target's label in place of LABEL. If it is optional, use a macro that ends in _OR, such as GPIO_DT_SPEC_GET_OR."
		cells := "&LABEL"
		if strings.HasSuffix(name, "gpios") {
			cells += " PIN FLAGS"
		}
		e.addOverlay(n, fmt.Sprintf("%s = <%s>;", strings.ReplaceAll(name, "_", "-"), cells))
		return
	}
	switch p := details.Properties[i]; {
	case p.Undeclared:
		e.conclude(NoBinding, "%s has the property %s, but no binding declares it, so Zephyr generates no macros for it.", n.Path, p.Name)
		e.Cure.Text = "Give the node a compatible whose binding declares the property, or move the property to /zephyr,user, which needs no binding."
	case len(p.Nodes) == 0 && len(p.Specifiers) == 0:
		e.conclude(NoProperty, "The property %s of %s is of type %s and refers to no node.", p.Name, n.Path, p.Type)
		e.Cure.Text = "Read it with DT_PROP, or follow another property."
	default:
		e.conclude(NoProperty, "The code asks for entry %s of the property %s of %s, which has no such entry; it has %d.",
			cmp.Or(entry, "0"), p.Name, n.Path, len(p.Nodes)+len(p.Specifiers))
		e.Cure.Text = "Add the entry, or correct the index or name in the code."
	}
}
