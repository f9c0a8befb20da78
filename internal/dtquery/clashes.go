package dtquery

import (
	"maps"
	"slices"

	"zpost/internal/devicetree"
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
	Nodes [2]*devicetree.Node // the node that each name belongs to
	Macro string
}

// Clashes returns the names in a tree whose generated macros collide. Nodes
// below two that clash are not reported, as renaming one cures them all.
func Clashes(tree *devicetree.Tree) ([]Clash, error) {
	var clashes []Clash
	type name struct {
		text string
		node *devicetree.Node
	}
	// scope returns a function that takes in the names of one name space.
	scope := func(kind string, macro func(name) string) func(name, string) {
		seen := map[string]name{}
		return func(second name, spelling string) {
			identifier := devicetree.Identifier(spelling)
			first, taken := seen[identifier]
			switch {
			case !taken:
				seen[identifier] = second
			case first.node != second.node || kind == PropertyClash: // two names for one node define the same thing
				clashes = append(clashes, Clash{
					kind, [2]string{first.text, second.text}, [2]*devicetree.Node{first.node, second.node}, macro(second),
				})
			}
		}
	}
	label := scope(LabelClash, func(n name) string { return "DT_N_NODELABEL_" + devicetree.Identifier(n.text) })
	for _, n := range tree.Nodes {
		d, err := n.Details()
		if err != nil {
			return nil, err
		}
		child := scope(NodeClash, func(n name) string { return n.node.Macro() })
		for _, c := range n.Children {
			child(name{c.Path, c}, c.Name)
		}
		property := scope(PropertyClash, func(n name) string { return n.node.Macro() + "_P_" + devicetree.Identifier(n.text) })
		for _, p := range d.Properties {
			if !p.Undeclared {
				property(name{p.Name, n}, p.Name)
			}
		}
		for _, text := range n.Labels {
			label(name{text, n}, text)
		}
	}
	chosen := scope(ChosenClash, func(n name) string { return "DT_CHOSEN_" + devicetree.Identifier(n.text) })
	for _, text := range slices.Sorted(maps.Keys(tree.Chosen)) {
		chosen(name{text, tree.Chosen[text]}, text)
	}
	return clashes, nil
}
