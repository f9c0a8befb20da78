package boot

import (
	"slices"

	"zpost/internal/digraph"
	"zpost/internal/dt"
)

// Relation says how a device comes to need another.
type Relation int

const (
	// Direct is an edge of the devicetree, which is all that Zephyr's check follows.
	Direct Relation = iota
	// Indirect leads through nodes that have no device.
	Indirect
	// Injected is named in the device's definition.
	Injected
	// Stored is from the image's handle arrays, with no devicetree to tell its kind.
	Stored
)

// Verdict is what the order makes of one need.
type Verdict int

const (
	// Met means that the dependency starts first.
	Met Verdict = iota
	// Ignored means that the dependent's compatible is exempt.
	Ignored
	// Waived means that the dependent is deferred, so the application decides.
	Waived
	// Late means that the dependency starts after the dependent.
	Late
	// Unstarted means that the dependency is deferred and the dependent is not.
	Unstarted
)

// Need is one device's need for another.
type Need struct {
	Dependent *Step
	// Dependency is nil for a node that has no device or no init entry.
	Dependency *Step
	// Node is the dependency's. It is nil for a device without a known one.
	Node     *dt.Node
	Relation Relation
	Verdict  Verdict
}

// Broken reports whether the order fails the need.
func (n Need) Broken() bool { return n.Verdict == Late || n.Verdict == Unstarted }

// DirectNeeds judges what Zephyr's check judges, in its order. It reads neither
// the link map nor DWARF.
func (s *Sequence) DirectNeeds() ([]Need, error) {
	if _, err := s.build.MatchedDevicetree(); err != nil {
		return nil, err
	}
	var needs []Need
	for i := range s.Steps {
		step := &s.Steps[i]
		if step.Owner == nil || step.Owner.Node == nil || step.Level == "" {
			continue
		}
		for _, node := range step.Owner.Node.DependsOnByName() {
			if node != step.Owner.Node {
				needs = s.appendJudged(needs, Need{Dependent: step, Dependency: s.byNode[node], Node: node})
			}
		}
	}
	return needs, nil
}

// Needs is DirectNeeds followed by those that only the handle arrays show.
// Without a devicetree it goes by the arrays that the image stores, if any.
func (s *Sequence) Needs() ([]Need, error) {
	needs, err := s.DirectNeeds()
	required := Indirect
	if err != nil {
		if s.build.WhyNoLists() != nil {
			return nil, err
		}
		required = Stored
	}
	seen := make(map[[2]*Step]bool, len(needs))
	for _, need := range needs {
		seen[[2]*Step{need.Dependent, need.Dependency}] = true
	}
	add := func(step *Step, handles []int, relation Relation) {
		for _, handle := range handles {
			other := s.StepOf(handle)
			if pair := [2]*Step{step, other}; other != nil && other != step && !seen[pair] {
				seen[pair] = true
				needs = s.appendJudged(needs, Need{Dependent: step, Dependency: other, Node: other.Owner.Node, Relation: relation})
			}
		}
	}
	for i := range s.Steps {
		if step := &s.Steps[i]; step.Owner != nil && step.Level != "" {
			add(step, step.Owner.Requires, required)
			add(step, step.Owner.Injected, Injected)
		}
	}
	return needs, nil
}

// appendJudged applies the first rule that fits, and drops a need that none does.
func (s *Sequence) appendJudged(needs []Need, need Need) []Need {
	switch node := need.Dependent.Owner.Node; {
	case node != nil && slices.Contains(s.exempt(), node.BindingCompatible()):
		need.Verdict = Ignored
	case need.Dependent.IsDeferred():
		need.Verdict = Waived
	case need.Node != nil && need.Node.Deferred(), need.Dependency != nil && need.Dependency.IsDeferred():
		need.Verdict = Unstarted
	case need.Dependency == nil:
		return needs
	case need.Dependent.index < need.Dependency.index:
		need.Verdict = Late
	}
	return append(needs, need)
}

// Via returns the shortest chain of nodes without a device that an Indirect need leads through.
func (s *Sequence) Via(need Need) []*dt.Node {
	from, left := need.Dependent.Owner.Node, 1000 // nodes; the chain is only an explanation
	path := digraph.From(from, func(n *dt.Node) []*dt.Node {
		if left--; left < 0 || n != from && s.byNode[n] != nil {
			return nil
		}
		return n.DependsOn
	}).To(need.Node)
	if len(path) < 2 {
		return nil
	}
	return path[1 : len(path)-1]
}
