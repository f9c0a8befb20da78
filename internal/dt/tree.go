// Package dt holds a Zephyr build's devicetree as typed Go values. It
// reads one from edt.pickle or from the generated header.
//
// What the dependency graph needs is read at once. Everything else is decoded
// on the first call of Node.Details. A Tree is safe for concurrent use.
package dt

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"zpost/internal/read/pickle"
	"zpost/internal/text/escape"
)

// maxNodes is the limit on the nodes of one tree.
const maxNodes = 200_000

// Tree is the devicetree of one build.
type Tree struct {
	File string // the file it was read from

	// FromHeader is set when the facts come from the generated header. That
	// spells the names of properties, cells, aliases and chosen nodes (and in
	// older releases labels) as identifiers: "clock_frequency".
	FromHeader bool

	Root        *Node
	Nodes       []*Node // in dependency order; those without an ordinal come last
	Aliases     map[string]*Node
	Chosen      map[string]*Node
	Compatibles map[string][]*Node // all instances; the index is the instance number

	// LevelBits is asked only if the tree has nested interrupt controllers.
	// Set it before the first call of Node.Details.
	LevelBits LevelBits

	byOrdinal map[int]*Node
	names     func() nameIndex
	decode    func() error // fills in the details of all nodes, once
}

// Node is a devicetree node.
type Node struct {
	Path        string
	Name        string // with the unit address; "/" for the root
	Ordinal     int    // -1 for a node in a dependency cycle
	Parent      *Node
	Children    []*Node // in source order
	Labels      []string
	Status      string // "okay" unless the node says otherwise
	Compatibles []string

	// The direct edges, in the order of Tree.Nodes. A node that refers to itself
	// is in its own DependsOn but, as in Zephyr, not in its own RequiredBy.
	DependsOn, RequiredBy []*Node

	tree       *Tree
	index      int // in Tree.Nodes
	label      string
	hasLabel   bool
	deferred   bool
	compatible string
	details    *Details
	declared   pickle.Value // the properties that the binding declares, if the tree is from a pickle
	header     string       // the node's section of the generated header
}

type nameIndex struct{ paths, labels map[string]*Node }

func newTree(file string) *Tree {
	t := &Tree{
		File:        file,
		Aliases:     map[string]*Node{},
		Chosen:      map[string]*Node{},
		Compatibles: map[string][]*Node{},
		LevelBits:   func() ([2]int, error) { return [2]int{}, errNoConfig },
	}
	t.names = sync.OnceValue(t.indexNames)
	return t
}

// finish sorts and indexes the nodes, given their ordinals and DependsOn in any order.
func (t *Tree) finish() error {
	slices.SortStableFunc(t.Nodes, func(a, b *Node) int {
		return cmp.Compare(uint(a.Ordinal), uint(b.Ordinal)) // -1 sorts last
	})
	t.byOrdinal = make(map[int]*Node, len(t.Nodes))
	for i, n := range t.Nodes {
		n.tree, n.index = t, i
		if n.Ordinal < 0 {
			n.Ordinal = -1
			continue
		}
		if other := t.byOrdinal[n.Ordinal]; other != nil {
			return fmt.Errorf("%q and %q both have ordinal %d", other.Path, n.Path, n.Ordinal)
		}
		t.byOrdinal[n.Ordinal] = n
	}
	for _, n := range t.Nodes {
		slices.SortFunc(n.DependsOn, inTreeOrder)
		n.DependsOn = slices.Compact(n.DependsOn)
		for _, target := range n.DependsOn {
			if target != n {
				target.RequiredBy = append(target.RequiredBy, n)
			}
		}
	}
	return nil
}

// linkByPath gives the nodes their parents, and their children in the order of position.
func (t *Tree) linkByPath(byPath map[string]*Node, position map[*Node]int) error {
	if t.Root = byPath["/"]; t.Root == nil {
		return errors.New("there is no root node")
	}
	for _, n := range t.Nodes {
		if n == t.Root {
			continue
		}
		parent := n.Path[:strings.LastIndexByte(n.Path, '/')]
		if n.Parent = byPath[cmp.Or(parent, "/")]; n.Parent == nil {
			return fmt.Errorf("%.200q has no parent", n.Path)
		}
		n.Parent.Children = append(n.Parent.Children, n)
	}
	for _, n := range t.Nodes {
		slices.SortStableFunc(n.Children, func(a, b *Node) int { return cmp.Compare(position[a], position[b]) })
	}
	return nil
}

func nameOf(path string) string { return cmp.Or(path[strings.LastIndexByte(path, '/')+1:], "/") }

func inTreeOrder(a, b *Node) int { return cmp.Compare(a.index, b.index) }

func (t *Tree) indexNames() nameIndex {
	index := nameIndex{paths: make(map[string]*Node, len(t.Nodes)), labels: map[string]*Node{}}
	for _, n := range t.Nodes {
		index.paths[n.Path] = n
		for _, label := range n.Labels {
			index.labels[label] = n
		}
	}
	return index
}

// ByOrdinal returns the node with a dependency ordinal, or nil.
func (t *Tree) ByOrdinal(ordinal int) *Node { return t.byOrdinal[ordinal] }

// ByPath returns the node with a full path, or nil.
func (t *Tree) ByPath(path string) *Node { return t.names().paths[path] }

// Find returns the node that a user means by name, or nil. It tries name as a
// path, a label (also as "&label"), an alias, a chosen name and an ordinal.
func (t *Tree) Find(name string) *Node {
	if strings.HasPrefix(name, "/") {
		return cmp.Or(t.ByPath(name), t.ByPath(strings.TrimSuffix(name, "/")))
	}
	labels := t.names().labels
	if label, ok := strings.CutPrefix(name, "&"); ok {
		return cmp.Or(labels[label], t.byIdentifier(labels, label))
	}
	if n := cmp.Or(labels[name], t.Aliases[name], t.Chosen[name],
		t.byIdentifier(labels, name), t.byIdentifier(t.Aliases, name), t.byIdentifier(t.Chosen, name)); n != nil {
		return n
	}
	if ordinal, err := strconv.Atoi(name); err == nil {
		return t.ByOrdinal(ordinal)
	}
	return nil
}

// byIdentifier looks a name up as the generated header spells it.
func (t *Tree) byIdentifier(names map[string]*Node, name string) *Node {
	if !t.FromHeader {
		return nil
	}
	return names[escape.MacroName(name)]
}

// Enabled reports whether the node's status is "okay".
func (n *Node) Enabled() bool { return n.Status == "okay" }

// DeviceName returns the name that Zephyr gives the node's device: its label
// property if it has one, else its name.
func (n *Node) DeviceName() string {
	if n.hasLabel {
		return n.label
	}
	return n.Name
}

// Deferred reports whether the node is marked zephyr,deferred-init.
func (n *Node) Deferred() bool { return n.deferred }

// BindingCompatible returns the compatible of the binding that matched the node, or "".
func (n *Node) BindingCompatible() string { return n.compatible }

// Macro returns the node's identifier in generated code, such as DT_N_S_soc_S_uart_1000.
func (n *Node) Macro() string { return pathMacro(n.Path) }

func pathMacro(path string) string {
	components := strings.Split(strings.TrimSuffix(path, "/"), "/")
	for i, component := range components {
		components[i] = escape.MacroName(component)
	}
	return "DT_N" + strings.Join(components, "_S_")
}

// String returns the node's path.
func (n *Node) String() string { return n.Path }

// DependsOnByName returns DependsOn in the order in which Zephyr's scripts
// visit it: by the parent's path, then by name, then by unit address.
func (n *Node) DependsOnByName() []*Node {
	return slices.SortedStableFunc(slices.Values(n.DependsOn), func(a, b *Node) int {
		aParent, aName, aAddress := a.sortKey()
		bParent, bName, bAddress := b.sortKey()
		return cmp.Or(cmp.Compare(aParent, bParent), cmp.Compare(aName, bName),
			cmp.Compare(len(aAddress), len(bAddress)), cmp.Compare(aAddress, bAddress))
	})
}

// sortKey gives the unit address as "0" and its significant hexadecimal
// digits, so that addresses of any width compare by length and then as text.
func (n *Node) sortKey() (parent, name, address string) {
	parent = "/"
	if n.Parent != nil {
		parent = n.Parent.Path
	}
	name, address, _ = strings.Cut(n.Name, "@")
	address = strings.ToLower(address)
	if address == "" || strings.Trim(address, "0123456789abcdef") != "" {
		return parent, n.Name, ""
	}
	return parent, name, "0" + strings.TrimLeft(address, "0")
}

// numberInstances fills in Compatibles by Zephyr's rule, for a file that does
// not list them: enabled nodes first, each group in the present order of Nodes.
func (t *Tree) numberInstances() {
	for _, enabled := range []bool{true, false} {
		for _, n := range t.Nodes {
			if n.Enabled() == enabled {
				for _, compatible := range n.Compatibles {
					t.Compatibles[compatible] = append(t.Compatibles[compatible], n)
				}
			}
		}
	}
}
