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
func (x *explainer) explainMacro(macro string) {
	for _, way := range namings() {
		if rest, ok := strings.CutPrefix(macro, way.prefix); ok {
			x.explainName(way, rest)
			return
		}
	}
	if rest, ok := strings.CutPrefix(macro, "DT_N_INST_"); ok {
		x.explainInstance(rest)
	} else if strings.HasPrefix(macro, "DT_N_") {
		x.explainPath(macro)
	} else if strings.HasPrefix(macro, "__") {
		x.conclude(NoNode, "The code asks for the device of DT_INVALID_NODE, which is what "+
			"DT_COMPAT_GET_ANY_STATUS_OKAY gives when no enabled node has the compatible.")
		x.Cure.Text = "Enable or add such a node, or use DEVICE_DT_GET_ANY and test for NULL."
	} else {
		name, _ := firstStep(macro)
		x.conclude(NoNode, "%s is not a node identifier: either it is a macro that is not defined, or a bare name.", name)
		x.Cure.Text = "Name the node with DT_NODELABEL(), DT_ALIAS(), DT_CHOSEN() or DT_PATH()."
		if x.Node = query.Find(x.tree, "DT_N_NODELABEL_"+name); x.Node != nil {
			x.Cure.Text = "Write " + nodeIdentifier(x.Node) + "."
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

// naming is one of the ways in which code names nodes.
type naming struct {
	missing             Cause
	noun, macro, prefix string
	overlay             string // defines a name for a target
}

func namings() []naming {
	return []naming{
		{NoLabel, "node label", "DT_NODELABEL", "DT_N_NODELABEL_", "%s: %s { };"},
		{NoAlias, "alias", "DT_ALIAS", "DT_N_ALIAS_", "/ { aliases { %s = %s; }; };"},
		{NoChosen, "chosen name", "DT_CHOSEN", "DT_CHOSEN_", "/ { chosen { %s = %s; }; };"},
	}
}

// define gives the overlay line for a name as C spells it.
func (way naming) define(name, target string) []string {
	// Any of "_", "-" and "," gives the same macro; these are the usual spellings.
	switch way.missing {
	case NoAlias:
		name = strings.ReplaceAll(name, "_", "-")
	case NoChosen:
		name = strings.ReplaceAll(strings.Replace(name, "_", ",", 1), "_", "-")
	}
	return []string{fmt.Sprintf(way.overlay, name, target)}
}

// identifiers lists the tree's names of this kind, as C spells them.
func (way naming) identifiers(t *dt.Tree) []string {
	var names []string
	switch way.missing {
	case NoAlias:
		names = slices.Collect(maps.Keys(t.Aliases))
	case NoChosen:
		names = slices.Collect(maps.Keys(t.Chosen))
	default:
		for _, n := range t.Nodes {
			names = append(names, n.Labels...)
		}
	}
	for i, name := range names {
		names[i] = escape.MacroName(name)
	}
	return slices.Sorted(slices.Values(names))
}

func (x *explainer) explainName(way naming, text string) {
	const spelling = "In C, a name is written in lower case with underscores for dashes and commas."
	name, rest := firstStep(text)
	lower := strings.ToLower(name)
	if rest == "" {
		x.conclude(way.missing, "The name in %s(%s...) is cut short, as by a dash. %s", way.macro, name, spelling)
		x.Cure.Text = "Write the name with underscores."
		known := way.identifiers(x.tree)
		if i := slices.IndexFunc(known, func(id string) bool { return strings.HasPrefix(id, lower+"_") }); i >= 0 {
			x.Cure.Text = fmt.Sprintf("Write the name with underscores, as in %s(%s).", way.macro, known[i])
		}
		return
	}
	switch x.Node = query.Find(x.tree, way.prefix+lower); {
	case x.Node == nil:
		x.conclude(way.missing, "The code uses %s(%s), but the devicetree has no such %s.", way.macro, name, way.noun)
		x.cureMissingName(way, lower)
	case lower != name:
		x.conclude(way.missing, "There is no %s %s. %s", way.noun, name, spelling)
		x.Cure.Text = fmt.Sprintf("Write %s(%s).", way.macro, lower)
	default:
		x.concludeStale("the " + way.noun + " " + name)
	}
}

func (x *explainer) cureMissingName(way naming, name string) {
	for _, other := range namings() {
		if n := query.Find(x.tree, other.prefix+name); n != nil {
			x.Cure.Text = fmt.Sprintf("That is the %s of %s. Write %s(%s), or add the %s.", other.noun, n.Path, other.macro, name, way.noun)
			x.Cure.Overlay = way.define(name, overlayTarget(n))
			return
		}
	}
	x.Cure.Text = fmt.Sprintf("Add the %s, with the label of the node that you mean in place of LABEL.", way.noun)
	x.Cure.Overlay = way.define(name, "&LABEL")
	x.noteSimilar(name, way.identifiers(x.tree))
	x.note(`If an overlay has it already, check that CMake prints "Found devicetree overlay" for that file. ` +
		"A new overlay needs a pristine build.")
}

// explainInstance reads NUMBER_COMPATIBLE and what follows.
func (x *explainer) explainInstance(text string) {
	name, _ := firstStep(text)
	digits, compatible, _ := strings.Cut(name, "_")
	instances := query.Instances(x.tree, compatible)
	if number, ok := parseOrdinal(digits); ok && number < len(instances) {
		x.Node = instances[number]
		x.concludeStale(fmt.Sprintf("instance %d of %s", number, compatible))
		return
	}
	x.conclude(NoNode, "The code asks for instance %s of %s, but the number of nodes with that compatible is %d.", digits, compatible, len(instances))
	x.Cure.Text = "Add the node in an overlay, or turn off the driver or code that asks for it."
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

func (x *explainer) explainPath(macro string) {
	n, rest := x.longestNode(macro)
	x.Node = n
	switch {
	case strings.HasPrefix(rest, "_S_"):
		name, _ := firstStep(rest[len("_S_"):])
		x.conclude(NoNode, "%s has no child named %s.", n.Path, name)
		x.Cure.Text = "Correct the path, or add the node. In C a node's name is in lower case and includes its unit address: uart@40 is uart_40."
		var children []string
		for _, child := range n.Children {
			children = append(children, escape.MacroName(child.Name))
		}
		x.noteSimilar(name, children)
	case strings.HasPrefix(rest, "_P_"):
		x.explainProperty(n, rest[len("_P_"):])
	case strings.HasPrefix(rest, "_BUS"):
		x.conclude(NoNode, "The code asks for the bus of %s, which is on none.", n.Path)
		x.Cure.Text = "Move the node under its I2C, SPI or other bus controller."
	case rest == "_ORD":
		x.concludeStale(n.Path)
	default:
		x.conclude(NoNode, "Zephyr generates no macro ending in %s for %s.", strings.TrimSuffix(rest, "_ORD"), n.Path)
		x.Cure.Text = "List the node's macros with zpost dt macro."
	}
}

// explainProperty reads PROPERTY, then _IDX_n or _NAME_name, then the rest.
func (x *explainer) explainProperty(n *dt.Node, text string) {
	name, _ := firstStep(text)
	name, entry := strings.TrimSuffix(name, "_PH"), ""
	for _, step := range []string{"_IDX_", "_NAME_"} {
		if before, after, ok := strings.Cut(name, step); ok {
			name, entry = before, after
		}
	}
	details, err := n.Details()
	if err != nil {
		x.conclude(Unknown, "The code follows the property %s of %s, whose properties cannot be read: %v.", name, n.Path, err)
		x.Cure.Text = rebuildAdvice
		return
	}
	i := slices.IndexFunc(details.Properties, func(p dt.Property) bool { return escape.MacroName(p.Name) == name })
	if i < 0 {
		x.conclude(NoProperty, "The code follows the property %s of %s, which the node does not have.", name, n.Path)
		x.Cure.Text = "Add the property, with its target's label in place of LABEL. If it is optional, use a macro that ends in _OR, such as GPIO_DT_SPEC_GET_OR."
		cells := "&LABEL"
		if strings.HasSuffix(name, "gpios") {
			cells += " PIN FLAGS"
		}
		x.addOverlay(n, fmt.Sprintf("%s = <%s>;", strings.ReplaceAll(name, "_", "-"), cells))
		return
	}
	switch p := details.Properties[i]; {
	case p.Undeclared:
		x.conclude(NoBinding, "%s has the property %s, but no binding declares it, so Zephyr generates no macros for it.", n.Path, p.Name)
		x.Cure.Text = "Give the node a compatible whose binding declares the property, or move the property to /zephyr,user, which needs no binding."
	case len(p.Nodes) == 0 && len(p.Specifiers) == 0:
		x.conclude(NoProperty, "The property %s of %s is of type %s and refers to no node.", p.Name, n.Path, p.Type)
		x.Cure.Text = "Read it with DT_PROP, or follow another property."
	default:
		x.conclude(NoProperty, "The code asks for entry %s of the property %s of %s, which has no such entry; it has %d.",
			cmp.Or(entry, "0"), p.Name, n.Path, len(p.Nodes)+len(p.Specifiers))
		x.Cure.Text = "Add the entry, or correct the index or name in the code."
	}
}
