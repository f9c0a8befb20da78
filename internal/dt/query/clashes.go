package query

import (
	"maps"
	"slices"

	"zpost/internal/dt"
	"zpost/internal/text/escape"
)

// The kinds of Clash, as they read in a sentence.
const (
	NodeClash     = "nodes"
	PropertyClash = "properties"
	LabelClash    = "labels"
	ChosenClash   = "chosen names"
)

// Clash is a pair of names that Zephyr turns into one macro.
type Clash struct {
	Kind  string
	Names [2]string
	Nodes [2]*dt.Node // the node that each name belongs to
	Macro string
}

// Clashes returns the names in a tree whose generated macros collide. Nodes
// below two that clash are not reported, as renaming one cures them all.
func Clashes(tree *dt.Tree) ([]Clash, error) {
	f := &clashFinder{identifiers: map[string]string{}}
	labels, chosen := nameSpace{}, nameSpace{}
	for _, n := range tree.Nodes {
		siblings := nameSpace{}
		for _, child := range n.Children {
			f.add(siblings, NodeClash, child.Name, child)
		}
		properties, err := n.DeclaredNames()
		if err != nil {
			return nil, err
		}
		declared := make(nameSpace, len(properties))
		for _, name := range properties {
			f.add(declared, PropertyClash, name, n)
		}
		for _, label := range n.Labels {
			f.add(labels, LabelClash, label, n)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(tree.Chosen)) {
		f.add(chosen, ChosenClash, name, tree.Chosen[name])
	}
	return f.clashes, nil
}

// nameSpace holds the first name that took each identifier.
type nameSpace map[string]nodeName

type nodeName struct {
	name string
	node *dt.Node
}

type clashFinder struct {
	identifiers map[string]string // most names occur many times
	clashes     []Clash
}

func (f *clashFinder) add(space nameSpace, kind, name string, n *dt.Node) {
	identifier, known := f.identifiers[name]
	if !known {
		identifier = escape.MacroName(name)
		f.identifiers[name] = identifier
	}
	first, taken := space[identifier]
	if !taken {
		space[identifier] = nodeName{name, n}
		return
	}
	if first.node == n && kind != PropertyClash {
		return // two names for one node define the same thing
	}
	clash := Clash{Kind: kind, Names: [2]string{first.name, name}, Nodes: [2]*dt.Node{first.node, n}}
	switch kind {
	case NodeClash:
		clash.Names, clash.Macro = [2]string{first.node.Path, n.Path}, n.Macro()
	case PropertyClash:
		clash.Macro = n.Macro() + "_P_" + identifier
	case LabelClash:
		clash.Macro = "DT_N_NODELABEL_" + identifier
	case ChosenClash:
		clash.Macro = "DT_CHOSEN_" + identifier
	}
	f.clashes = append(f.clashes, clash)
}
