package dt

import "zpost/internal/digraph"

// Cycles returns one dependency cycle for each group of two or more nodes that
// all depend on each other. Each node of a cycle depends on the next, and the
// last on the first. A node that only refers to itself is no cycle.
func (t *Tree) Cycles() [][]*Node {
	// In a sound build every edge points backwards, which is quick to see.
	for _, n := range t.Nodes {
		if last := len(n.DependsOn) - 1; last >= 0 && n.DependsOn[last].index > n.index {
			return digraph.Cycles(t.Nodes, func(n *Node) []*Node { return n.DependsOn })
		}
	}
	return nil
}
