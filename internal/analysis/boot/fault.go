package boot

import (
	"zpost/internal/dt"
	"zpost/internal/text/convert"
)

// Fault is one cause of broken needs: devices of one driver and one priority
// that start without the same dependency.
type Fault struct {
	// Needs has one need for each of those devices, in boot order.
	Needs []Need
	// Cure is for a Late fault.
	Cure Cure
}

// Dependents lists the steps that start too early.
func (f *Fault) Dependents() []*Step {
	return convert.Each(f.Needs, func(need Need) *Step { return need.Dependent })
}

// Faults groups the broken ones among needs by their cause. If there are none it reads nothing.
func (s *Sequence) Faults(needs []Need) []Fault {
	type cause struct {
		dependent  macro
		dependency *Step
		node       *dt.Node
		relation   Relation
	}
	var faults []Fault
	known := map[cause]int{}
	for _, need := range needs {
		if !need.Broken() {
			continue
		}
		key := cause{s.macroOf(need.Dependent), need.Dependency, need.Node, need.Relation}
		if _, seen := known[key]; !seen {
			known[key], faults = len(faults), append(faults, Fault{})
		}
		faults[known[key]].Needs = append(faults[known[key]].Needs, need)
	}
	if len(faults) == 0 {
		return nil
	}
	all, _ := s.Needs() // the caller's needs came from it or from a part of it
	planner := s.newPlanner(all)
	for i := range faults {
		if f := &faults[i]; f.Needs[0].Verdict == Late {
			f.Cure = planner.cure(f.Dependents(), f.Needs[0].Dependency)
		}
	}
	return faults
}

// CureFor finds the edit that starts one step after another, for a need that only their code shows.
func (s *Sequence) CureFor(dependent, dependency *Step) Cure {
	needs, _ := s.Needs() // without them no other need can be kept
	needs = append(needs, Need{Dependent: dependent, Dependency: dependency, Verdict: Late})
	return s.newPlanner(needs).cure([]*Step{dependent}, dependency)
}
