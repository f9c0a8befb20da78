package dt

import "slices"

// Cycles returns one dependency cycle for each group of two or more nodes that
// all depend on each other. Each node of a cycle depends on the next, and the
// last on the first. A node that only refers to itself is no cycle.
func (t *Tree) Cycles() [][]*Node {
	if t.numberedInOrder() {
		return nil
	}
	group := t.groups()
	var cycles [][]*Node
	done := make([]bool, len(t.Nodes))
	previous := make([]*Node, len(t.Nodes))
	for _, n := range t.Nodes {
		if !done[group[n.index]] {
			done[group[n.index]] = true
			if cycle := shortestCycle(n, group, previous); cycle != nil {
				cycles = append(cycles, cycle)
			}
		}
	}
	return cycles
}

// numberedInOrder reports whether every edge points backwards, as in any sound build.
func (t *Tree) numberedInOrder() bool {
	for _, n := range t.Nodes {
		if last := len(n.DependsOn) - 1; last >= 0 && n.DependsOn[last].index > n.index {
			return false
		}
	}
	return true
}

// groups numbers the strongly connected components, by Kosaraju's algorithm.
func (t *Tree) groups() []int {
	group := slices.Repeat([]int{-1}, len(t.Nodes))
	for _, leader := range slices.Backward(t.postOrder()) {
		if group[leader.index] >= 0 {
			continue
		}
		group[leader.index] = leader.index
		for queue := []*Node{leader}; len(queue) > 0; queue = queue[1:] {
			for _, n := range queue[0].RequiredBy {
				if group[n.index] < 0 {
					group[n.index] = leader.index
					queue = append(queue, n)
				}
			}
		}
	}
	return group
}

// postOrder lists the nodes as a depth-first walk along DependsOn leaves them.
func (t *Tree) postOrder() []*Node {
	order := make([]*Node, 0, len(t.Nodes))
	seen := make([]bool, len(t.Nodes))
	followed := make([]int, len(t.Nodes))
	for _, start := range t.Nodes {
		if seen[start.index] {
			continue
		}
		seen[start.index] = true
		for stack := []*Node{start}; len(stack) > 0; {
			n := stack[len(stack)-1]
			if followed[n.index] == len(n.DependsOn) {
				order = append(order, n)
				stack = stack[:len(stack)-1]
				continue
			}
			next := n.DependsOn[followed[n.index]]
			followed[n.index]++
			if !seen[next.index] {
				seen[next.index] = true
				stack = append(stack, next)
			}
		}
	}
	return order
}

// shortestCycle searches start's group breadth first for a way back to start.
// Groups do not overlap, so all searches can share previous.
func shortestCycle(start *Node, group []int, previous []*Node) []*Node {
	for queue := []*Node{start}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		for _, next := range n.DependsOn {
			switch {
			case next == n || group[next.index] != group[start.index]:
			case next == start:
				var cycle []*Node
				for ; n != nil; n = previous[n.index] {
					cycle = append(cycle, n)
				}
				slices.Reverse(cycle)
				return cycle
			case previous[next.index] == nil:
				previous[next.index] = n
				queue = append(queue, next)
			}
		}
	}
	return nil
}
