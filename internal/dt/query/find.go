package query

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/text/suggest"
)

// FindNode returns the node with a path, label, alias, chosen name, ordinal or
// generated identifier. The error for an unknown name gives the nearest ones.
func FindNode(tree *dt.Tree, name string) (*dt.Node, error) {
	if n := Find(tree, name); n != nil {
		return n, nil
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(tree.Aliases)), maps.Keys(tree.Chosen))
	for _, n := range tree.Nodes {
		names = append(append(names, n.Path), n.Labels...)
	}
	return nil, fmt.Errorf("no node has the path, label, alias, chosen name or ordinal %.200q%s", name, alternatives(name, names))
}

// Find is FindNode for a name that may well be unknown: it then returns nil.
func Find(tree *dt.Tree, name string) *dt.Node {
	if n := tree.Find(name); n != nil || !strings.HasPrefix(name, "DT_N") && !strings.HasPrefix(name, "DT_CHOSEN_") {
		return n
	}
	if n, rest, problem := (Generated{Tree: tree}).findNode(name); rest == "" && problem == "" {
		return n
	}
	return nil
}

// alternatives ends a message about an unknown name with the nearest known ones.
func alternatives(wanted string, names []string) string {
	nearest := suggest.Nearest(wanted, names, 3)
	if len(nearest) == 0 {
		return ""
	}
	return "; nearest: " + strings.Join(nearest, ", ")
}

// Instances returns the nodes of a compatible, enabled or not, by instance
// number. The compatible may be spelled as in DT_DRV_COMPAT.
func Instances(tree *dt.Tree, compatible string) []*dt.Node {
	if nodes, ok := tree.Compatibles[compatible]; ok {
		return nodes
	}
	names := slices.Sorted(maps.Keys(tree.Compatibles))
	if i := indexOf(names, compatible); i >= 0 {
		return tree.Compatibles[names[i]]
	}
	return nil
}
