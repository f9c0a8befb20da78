package query

import (
	"fmt"
	"maps"
	"slices"

	"zpost/internal/dt"
	"zpost/internal/text/suggest"
)

// FindNode returns the node with a path, label, alias, chosen name, ordinal or
// generated identifier. The error for an unknown name gives the nearest ones.
func FindNode(tree *dt.Tree, name string) (*dt.Node, error) {
	if n := Find(tree, name); n != nil {
		return n, nil
	}
	return nil, noSuchName("no node has the path, label, alias, chosen name or ordinal", name, append(ShortNames(tree), dt.Paths(tree.Nodes)...))
}

// ShortNames returns all aliases, chosen names and labels.
func ShortNames(tree *dt.Tree) (names []string) {
	for _, nodes := range []map[string]*dt.Node{tree.Aliases, tree.Chosen, tree.Labels} {
		names = slices.AppendSeq(names, maps.Keys(nodes))
	}
	return names
}

// Find is FindNode for a name that may well be unknown: it then returns nil.
func Find(tree *dt.Tree, name string) *dt.Node {
	if n := tree.Find(name); n != nil || !isGenerated(name) {
		return n
	}
	if n, rest, problem := (Generated{Tree: tree}).findNode(name); rest == "" && problem == nil {
		return n
	}
	return nil
}

// noSuchName is the error for an unknown name, with the nearest known ones.
func noSuchName(complaint, wanted string, names []string) error {
	return fmt.Errorf("%s %.200q%s", complaint, wanted, suggest.Clause("nearest:", wanted, names, 3))
}

// Instances returns the nodes of a compatible, enabled or not, by instance
// number. The compatible may be spelled as in DT_DRV_COMPAT.
func Instances(tree *dt.Tree, compatible string) []*dt.Node {
	key, _ := keyFor(tree.Compatibles, compatible)
	return tree.Compatibles[key]
}

// keyFor is indexOf for the keys of a map.
func keyFor[T any](values map[string]T, name string) (key string, found bool) {
	if _, found := values[name]; found {
		return name, true
	}
	keys := slices.Sorted(maps.Keys(values))
	if i := indexOf(keys, name); i >= 0 {
		return keys[i], true
	}
	return "", false
}
