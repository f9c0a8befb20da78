package firmware

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"zpost/devhandles"
	"zpost/elfparse"
	"zpost/internal/dt"
	"zpost/internal/read/kconfig"
	"zpost/internal/text/convert"
)

// StaleError means that the devicetree is from another build than the image.
type StaleError struct {
	Devicetree, Image string
	// Example is one disagreement, about the device with this Handle, which is 0 if it is about none.
	Example string
	Handle  int
}

func (e *StaleError) Error() string {
	return fmt.Sprintf("%s: stale: it is from another build than %s: %s; rebuild so that both are made together", e.Devicetree, e.Image, e.Example)
}

// NoneMatched is the warning for an image that has devices and a devicetree, and no device with a node. Else it is nil.
func (b *Build) NoneMatched() error {
	if tree, _ := b.MatchedDevicetree(); tree == nil { // that has its own message
		return nil
	}
	table, _ := b.Table() // the tree is matched to it
	hasNode := func(e devhandles.Entry) bool { return e.Ordinal != elfparse.NoOrdinal || e.NodeID != "" }
	if len(table.Entries) == 0 || slices.ContainsFunc(table.Entries, hasNode) {
		return nil
	}
	return fmt.Errorf("%s: %w", b.Files.Image, errNoneMatched)
}

var errNoneMatched = errors.New("no device matches a node of the devicetree, as no symbol names one, so no dependency is known")

// WhyUnmatched is an error if no device has a node although some are named
// like one: then the image has dependencies that zpost cannot see.
func (b *Build) WhyUnmatched() error {
	if b.NoneMatched() == nil {
		return nil
	}
	tree, _ := b.MatchedDevicetree() // NoneMatched has read both
	table, _ := b.Table()
	names := map[string]bool{}
	for _, e := range table.Entries {
		names[e.Name] = true
	}
	if slices.ContainsFunc(tree.Nodes, func(n *dt.Node) bool { return n.Parent != nil && names[n.DeviceName()] }) {
		return errNoneMatched
	}
	return nil
}

// StaleByFirstLink compares the devicetree with the first link, whose arrays keep
// each device's edges. So it sees a new node that moves no device's ordinal.
func (b *Build) StaleByFirstLink() (*StaleError, error) {
	tree, err := b.MatchedDevicetree()
	if err != nil {
		return nil, err
	}
	final, _ := b.Image() // the tree is matched to it
	if !final.StoresDependencies() || b.Files.FirstLink == "" || b.Files.FirstLink == b.Files.Image {
		return nil, nil
	}
	first, err := b.FirstLink()
	if err != nil {
		return nil, err
	}
	table, err := orDamaged(devhandles.Read(first))
	if err != nil {
		return nil, err
	}
	// A first link of other devices says nothing about this image.
	if own, _ := b.Table(); !slices.EqualFunc(table.Entries, own.Entries, func(a, b devhandles.Entry) bool { return a.Name == b.Name }) {
		return nil, nil
	}
	stale := Disagreement(table, tree)
	if stale != nil {
		stale.Image = b.Files.FirstLink
	}
	return stale, nil
}

// StaleByOptions compares the compatibles of the enabled nodes with those that the image
// records in its DT_HAS options. It needs no dependency arrays. The result is nil if they agree.
func (b *Build) StaleByOptions() *StaleError {
	tree, _ := b.MatchedDevicetree() // that has its own message
	configured, _ := b.DotConfig()   // only that tells which compatibles have an option
	linked := b.ImageConfig()
	recorded := slices.DeleteFunc(slices.Sorted(maps.Keys(linked)), func(option string) bool { return !kconfig.IsCompatibleSymbol(option) })
	if tree == nil || len(configured) == 0 || len(recorded) == 0 {
		return nil
	}
	stale := func(format string, args ...any) *StaleError {
		return &StaleError{Devicetree: tree.File, Image: b.Files.Image, Example: fmt.Sprintf(format, args...)}
	}
	inTree := map[string]bool{}
	for _, node := range tree.Nodes {
		if !node.Enabled() {
			continue
		}
		for _, compatible := range node.Compatibles {
			option := kconfig.CompatibleSymbol(compatible)
			if configured.Enabled(option) && !linked.Enabled(option) {
				return stale("%s is enabled, but the image was built with no enabled %q node", node.Path, compatible)
			}
			inTree[option] = true
		}
	}
	for _, option := range recorded {
		if !inTree[option] && !configured.Enabled(option) {
			return stale("the image was built with CONFIG_%s, but no enabled node has that compatible", option)
		}
	}
	return nil
}

// CycleError means that nodes of the devicetree depend on each other.
type CycleError struct {
	Devicetree string
	Cycle      []*dt.Node
}

func (e *CycleError) Error() string {
	return fmt.Sprintf("%s: dependency cycle: %s -> %s; remove one of these references from the devicetree",
		e.Devicetree, strings.Join(dt.Paths(e.Cycle), " -> "), e.Cycle[0].Path)
}

// MatchedDevicetree returns the devicetree if its ordinals are the image's. The
// error is a [*CycleError] or a [*StaleError] where that is the cause.
func (b *Build) MatchedDevicetree() (*dt.Tree, error) {
	return b.matched.get(func() (*dt.Tree, error) {
		go b.Devicetree() //nolint:errcheck // The call below gets the result; the two files load side by side.
		table, err := b.Table()
		if err != nil {
			return nil, err
		}
		tree, err := b.Devicetree()
		if err != nil {
			return nil, err
		}
		if cycles := tree.Cycles(); len(cycles) > 0 {
			return nil, &CycleError{tree.File, cycles[0]}
		}
		if stale := Disagreement(table, tree); stale != nil {
			stale.Image = b.Files.Image
			return nil, stale
		}
		return tree, nil
	})
}

// nodesOf returns each entry's node, or nil where it has none or the tree lacks it.
func nodesOf(table *devhandles.Table, tree *dt.Tree) []*dt.Node {
	nodes := make([]*dt.Node, len(table.Entries))
	if tree == nil {
		return nodes
	}
	var byID map[string]*dt.Node
	for i := range table.Entries {
		switch e := &table.Entries[i]; {
		case e.Ordinal != elfparse.NoOrdinal:
			nodes[i] = tree.ByOrdinal(e.Ordinal)
		case e.NodeID != "":
			if byID == nil {
				byID = map[string]*dt.Node{}
				for _, node := range tree.Nodes {
					byID[node.Macro()] = node
				}
			}
			nodes[i] = byID[e.NodeID]
		}
	}
	return nodes
}

// Disagreement compares all that an image knows of its devicetree with tree:
// ordinals, device names, node identifiers and first-pass edges. It returns nil
// if they agree, and leaves the error's Image to the caller.
func Disagreement(table *devhandles.Table, tree *dt.Tree) *StaleError {
	nodes := nodesOf(table, tree)
	ownNames := chosenByDrivers(table, nodes, tree)
	for i, node := range nodes {
		e := &table.Entries[i]
		var example string
		switch {
		case node == nil && e.Ordinal != elfparse.NoOrdinal:
			example = fmt.Sprintf("the device %q has ordinal %d, which no node has", e.Name, e.Ordinal)
		case node == nil && e.NodeID != "":
			example = fmt.Sprintf("the device %q belongs to the node %s, which is missing", e.Name, e.NodeID)
		case node == nil:
		case !namedAfter(e, node) && !ownNames, e.NodeID != "" && e.NodeID != node.Macro():
			example = fmt.Sprintf("ordinal %d is the device %q in the image, but the node %s (%q) in the devicetree",
				node.Ordinal, e.Name, node.Path, node.DeviceName())
		case e.FirstPass:
			example = edgeDisagreement(node, "depends on", e.Stored.Requires, node.DependsOn)
			if example == "" && table.StoresSupported {
				example = edgeDisagreement(node, "is needed by", e.Stored.Supports, node.RequiredBy)
			}
		}
		if example != "" {
			return &StaleError{Devicetree: tree.File, Example: example, Handle: e.Handle}
		}
	}
	return nil
}

// namedAfter accepts the node's own name too, as a label counts only where the
// binding declares it.
func namedAfter(e *devhandles.Entry, node *dt.Node) bool {
	return e.Name == "" || e.Name == node.DeviceName() || e.Name == node.Name
}

// chosenByDrivers reports whether the names that are not their node's look like
// a driver's own choice: they are few, and no devicetree would give them.
func chosenByDrivers(table *devhandles.Table, nodes []*dt.Node, tree *dt.Tree) bool {
	odd, agreeing := map[string]bool{}, 0
	for i, node := range nodes {
		switch e := &table.Entries[i]; {
		case node == nil:
		case namedAfter(e, node):
			agreeing++
		case strings.Contains(e.Name, "@") || node.DeviceName() != node.Name:
			return false
		default:
			odd[e.Name] = true
		}
	}
	return len(odd) == 0 || 2*len(odd) < agreeing &&
		!slices.ContainsFunc(tree.Nodes, func(n *dt.Node) bool { return odd[n.Name] || odd[n.DeviceName()] })
}

func edgeDisagreement(node *dt.Node, relation string, stored []int, edges []*dt.Node) string {
	// Releases differ in whether they list a node's edge to itself.
	set := func(ordinals []int) []int {
		slices.Sort(ordinals)
		return slices.DeleteFunc(slices.Compact(ordinals), func(ordinal int) bool { return ordinal == node.Ordinal })
	}
	inImage, inTree := set(slices.Clone(stored)), set(ordinals(edges))
	if slices.Equal(inImage, inTree) {
		return ""
	}
	for _, ordinal := range inImage {
		if _, found := slices.BinarySearch(inTree, ordinal); !found {
			return fmt.Sprintf("%s %s ordinal %d in the image, but not in the devicetree", node.Path, relation, ordinal)
		}
	}
	added := edges[slices.IndexFunc(edges, func(other *dt.Node) bool {
		_, found := slices.BinarySearch(inImage, other.Ordinal)
		return !found && other.Ordinal != node.Ordinal
	})]
	return fmt.Sprintf("%s %s %s in the devicetree, but not in the image", node.Path, relation, added.Path)
}

func ordinals(nodes []*dt.Node) []int {
	return convert.Each(nodes, func(node *dt.Node) int { return node.Ordinal })
}
