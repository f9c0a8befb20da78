package dt

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"zpost/internal/read/pickle"
)

// ReadPickle reads the edt.pickle of any Zephyr release. Nothing in the file is run.
func ReadPickle(path string) (*Tree, error) {
	content, err := readFile(path, pickle.MaxSize)
	if err != nil {
		return nil, fileError(path, err, rebuild)
	}
	return parsePickle(path, content)
}

// edtReader turns the objects of Zephyr's edtlib into a Tree. Each node there
// is a pair: an edtlib node, with what its binding makes of it, and a dtlib
// node, with its source form.
type edtReader struct {
	tree  *Tree
	edt   pickle.Value
	nodes []edtNode        // in source order
	byID  map[uint32]*Node // under the identity of either Python object

	// A pickle can share one large value among any number of nodes. Reading is
	// charged to a budget in proportion to the file, so it stays linear.
	budget int
	err    error
}

type edtNode struct {
	*Node
	bound, source pickle.Value
}

// itemCost is the charge for one item of a container; a byte of text costs 1.
const itemCost = 16

func parsePickle(path, content string) (*Tree, error) {
	edt, err := pickle.Parse(content)
	if err != nil {
		return nil, fileError(path, err, rebuild)
	}
	r := &edtReader{tree: newTree(path), edt: edt, budget: 16<<20 + 24*min(len(content), 16<<20)}
	for _, step := range []func() error{r.readNodes, r.readEdges, r.readInstances, r.readNames, r.tree.finish} {
		if err := step(); err != nil || r.err != nil {
			return nil, fileError(path, cmp.Or(r.err, err), rebuild)
		}
	}
	r.tree.decode = sync.OnceValue(r.readDetails)
	return r.tree, nil
}

func (r *edtReader) fail(cause string) {
	if r.err == nil {
		r.err = errors.New(cause)
	}
}

func (r *edtReader) spend(cost int) bool {
	if r.budget < cost {
		r.budget = -1
		r.fail("its shared values expand past the limit of 24 times the file's size, or of 400 MiB")
		return false
	}
	r.budget -= cost
	return true
}

// charge pays for one pass over a container. It returns None when the budget is spent.
func (r *edtReader) charge(container pickle.Value) pickle.Value {
	if !r.spend(itemCost * container.Len()) {
		return pickle.Value{}
	}
	return container
}

func (r *edtReader) text(v pickle.Value) string {
	if r.budget < 0 {
		return ""
	}
	text := v.Text()
	if len(text) > 1<<10 { // far above real use; escaped in a result, it may grow sixfold
		r.spend(6 * len(text))
	} else {
		r.spend(len(text))
	}
	return text
}

func (r *edtReader) texts(list pickle.Value) []string {
	var texts []string
	for item := range r.charge(list).Items() {
		texts = append(texts, r.text(item))
	}
	return texts
}

// node resolves a reference that must lead to a node of the tree.
func (r *edtReader) node(v pickle.Value) *Node {
	n := r.byID[v.ID()]
	if n == nil {
		r.fail("it refers to a node that is not in the tree")
		return nil
	}
	r.spend(len(n.Path)) // results spell each reference out
	return n
}

// sourceString returns a string property as the source has it.
func (r *edtReader) sourceString(property pickle.Value) string {
	return strings.TrimSuffix(r.text(property.Attr("value")), "\x00")
}

func (r *edtReader) readNodes() error {
	list := r.edt.Attr("nodes")
	if _, class := r.edt.Class(); class != "EDT" || list.Kind() != pickle.List {
		return errors.New("the pickle does not hold a Zephyr devicetree")
	}
	if list.Len() == 0 || list.Len() > maxNodes {
		return fmt.Errorf("it has %d nodes, outside the limits of 1 to %d", list.Len(), maxNodes)
	}
	nodes := make([]Node, list.Len())
	r.nodes = make([]edtNode, len(nodes))
	r.tree.Nodes = make([]*Node, len(nodes))
	r.byID = make(map[uint32]*Node, 2*len(nodes))
	for i := range nodes {
		n := edtNode{&nodes[i], list.Index(i), list.Index(i).Attr("_node")}
		if n.source.Kind() != pickle.Instance || r.byID[n.source.ID()] != nil {
			return fmt.Errorf("node %d has no source node of its own", i)
		}
		if err := r.place(n); err != nil {
			return err
		}
		r.describe(n)
		r.nodes[i], r.tree.Nodes[i] = n, n.Node
		r.byID[n.bound.ID()], r.byID[n.source.ID()] = n.Node, n.Node
	}
	return nil
}

// place names a node and hangs it under its parent, which edtlib lists first.
func (r *edtReader) place(n edtNode) error {
	n.Name = r.text(n.source.Attr("_name"))
	if n.Name == "" {
		n.Name = r.text(n.source.Attr("name")) // before Zephyr 3.3
	}
	parent := n.source.Attr("parent")
	if parent.Kind() == pickle.None && r.tree.Root == nil {
		n.Name, n.Path, r.tree.Root = "/", "/", n.Node
		return nil
	}
	if n.Parent = r.byID[parent.ID()]; n.Parent == nil || n.Name == "" {
		return fmt.Errorf("node %q lacks a name or a parent", n.Name)
	}
	if !r.spend(len(n.Parent.Path)) {
		return r.err
	}
	n.Path = strings.TrimSuffix(n.Parent.Path, "/") + "/" + n.Name
	n.Parent.Children = append(n.Parent.Children, n.Node)
	return nil
}

// describe reads the facts about a node that do not wait for Details.
func (r *edtReader) describe(n edtNode) {
	n.Ordinal = -1
	if ordinal, ok := n.bound.Attr("dep_ordinal").Int(); ok && ordinal >= 0 && ordinal <= math.MaxInt32 {
		n.Ordinal = int(ordinal)
	}
	n.Labels = r.texts(n.source.Attr("labels"))
	n.Compatibles = r.texts(n.bound.Attr("compats"))
	n.compatible = r.text(r.charge(n.bound.Attr("_binding").Attr("raw")).Get("compatible"))
	if n.compatible == "" {
		n.compatible = r.text(n.bound.Attr("matching_compat"))
	}

	source := r.charge(n.source.Attr("props"))
	if n.Status = r.sourceString(source.Get("status")); n.Status == "" || n.Status == "ok" {
		n.Status = "okay"
	}
	bound := r.charge(n.bound.Attr("props"))
	n.declared = bound
	n.deferred = bound.Get("zephyr,deferred-init").Attr("val").True()
	if label := bound.Get("label").Attr("val"); label.Kind() == pickle.String {
		n.label, n.hasLabel = r.text(label), true
	} else if label := source.Get("label"); label.Kind() != pickle.None {
		n.label, n.hasLabel = r.sourceString(label), true
	}
}

func (r *edtReader) readEdges() error {
	edges := r.edt.Attr("_graph").Attr("_Graph__edge_map")
	if edges.Kind() != pickle.Dict {
		return errors.New("the devicetree has no dependency graph")
	}
	for from, targets := range edges.Entries() {
		n := r.node(from)
		if n == nil {
			break
		}
		n.DependsOn = slices.Grow(n.DependsOn, r.charge(targets).Len())
		for target := range r.charge(targets).Items() {
			n.DependsOn = append(n.DependsOn, r.node(target))
		}
	}
	return nil
}

func (r *edtReader) readInstances() error {
	instances := r.edt.Attr("compat2nodes")
	if instances.Kind() != pickle.Dict {
		r.tree.numberInstances()
	}
	for compatible, list := range instances.Entries() {
		var nodes []*Node
		for item := range r.charge(list).Items() {
			nodes = append(nodes, r.node(item))
		}
		if len(nodes) > 0 { // a defaultdict has an entry for every name it was asked about
			r.tree.Compatibles[r.text(compatible)] = nodes
		}
	}
	return nil
}

// readNames reads /aliases and /chosen, whose properties hold paths.
func (r *edtReader) readNames() error {
	var aliases, chosen pickle.Value
	for _, n := range r.nodes {
		switch n.Path {
		case "/aliases":
			aliases = n.source.Attr("props")
		case "/chosen":
			chosen = n.source.Attr("props")
		}
	}
	r.readPaths(aliases, r.tree.Aliases)
	r.readPaths(chosen, r.tree.Chosen)
	return nil
}

func (r *edtReader) readPaths(properties pickle.Value, into map[string]*Node) {
	for name, property := range properties.Entries() {
		path := r.sourceString(property)
		// A path may start with an alias.
		if alias, _, _ := strings.Cut(path, "/"); r.tree.Aliases[alias] != nil {
			path = r.tree.Aliases[alias].Path + path[len(alias):]
			r.spend(len(path))
		}
		if n := r.tree.ByPath(path); n != nil {
			into[r.text(name)] = n
		}
	}
}
