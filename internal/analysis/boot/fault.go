package boot

import (
	"fmt"
	"slices"
	"strings"

	"zpost/elfparse"
	"zpost/internal/dt"
	"zpost/internal/text/prose"
)

// Fault is one cause of broken needs: devices of one driver and one priority
// that start without the same dependency.
type Fault struct {
	// Needs has one need for each of those devices, in boot order.
	Needs []Need
	// Subject names the fault in terms that outlast a rebuild.
	Subject string
	// Problem is what is wrong, Effect what that does at run time, Fix the cure.
	Problem, Effect, Fix string
	// Location is where the first dependent is defined, if DWARF tells.
	Location elfparse.Location
}

// Faults explains the broken ones among needs. If there are none it reads nothing.
func (s *Sequence) Faults(needs []Need) []Fault {
	type cause struct {
		dependent  definition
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
		key := cause{s.definitionOf(need.Dependent), need.Dependency, need.Node, need.Relation}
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
		s.explain(&faults[i], planner)
	}
	return faults
}

func (s *Sequence) explain(f *Fault, planner *planner) {
	first := f.Needs[0]
	dependents := make([]*Step, len(f.Needs))
	for i, need := range f.Needs {
		dependents[i] = need.Dependent
	}
	f.Subject = slices.Min(titles(dependents)) + " needs " + first.title()
	if location := s.Setting(first.Dependent).Location; location.Line > 0 {
		f.Location = location
	}
	who, they, need, start := listed(dependents)+" "+s.aside(first.Dependent), "it", "needs", "starts"
	if len(dependents) > 1 {
		they, need, start = "they", "need", "start"
	}
	reason := s.reason(first)
	if first.Verdict == Unstarted {
		f.Problem = fmt.Sprintf("%s %s %s%s, which is deferred and so is not started at boot", who, need, first.title(), reason)
		f.Effect = fmt.Sprintf("%s is not ready when %s %s", first.title(), they, start)
		f.Fix = fmt.Sprintf("remove zephyr,deferred-init from %s, or add it to %s too and call device_init() for each, the dependency first",
			first.title(), listed(dependents))
		return
	}
	f.Problem = fmt.Sprintf("%s %s before %s %s, which %s %s%s", who, start, first.title(), s.aside(first.Dependency), they, need, reason)
	if place, known := s.place(first.Dependent); known && s.When(first.Dependent) == s.When(first.Dependency) {
		f.Problem += "; " + tieBreak(place.Sub) + " decides between equal priorities"
	}
	f.Effect = fmt.Sprintf("%s must start first, or %s may find it not ready and fail", first.title(), s.functionOr(first.Dependent, "the driver"))
	f.Fix = planner.cure(dependents, first.Dependency)
}

func tieBreak(sub int) string {
	if sub < 0 {
		return "link order"
	}
	return "the devicetree ordinal"
}

// aside is "(function, LEVEL priority)".
func (s *Sequence) aside(step *Step) string {
	return "(" + s.functionOr(step, "no init function") + ", " + s.When(step) + ")"
}

func (s *Sequence) functionOr(step *Step, otherwise string) string {
	if name := s.FunctionName(step); name != "" {
		return name
	}
	return otherwise
}

// reason says where the need comes from, as far as the devicetree tells.
func (s *Sequence) reason(need Need) string {
	from := need.Dependent.Owner.Node
	switch need.Relation {
	case Injected:
		return " as an injected dependency"
	case Stored:
		return " by its stored handle array"
	case Indirect:
		if chain := s.via(from, need.Node); len(chain) > 0 {
			return " through " + strings.Join(dt.Paths(chain), " and ")
		}
		return " through nodes that have no device"
	}
	if from.Parent == need.Node {
		return " as the parent node"
	}
	if causes, _ := from.Causes(need.Node); len(causes) > 0 { // without details the reason is left out
		return " through " + causes[0].Describe(from)
	}
	return ""
}

func titles(steps []*Step) []string {
	names := make([]string, len(steps))
	for i, step := range steps {
		names[i] = step.title()
	}
	return names
}

// listed names the first few steps and counts the rest.
func listed(steps []*Step) string {
	const few = 4
	return prose.List(titles(steps), "and", few)
}

// Handles lists the dependents, then the dependency, as far as they have handles.
func (f *Fault) Handles() (handles []int) {
	for _, need := range f.Needs {
		handles = append(handles, need.Dependent.Owner.Handle)
	}
	if dependency := f.Needs[0].Dependency; dependency != nil {
		handles = append(handles, dependency.Owner.Handle)
	}
	return slices.DeleteFunc(handles, func(handle int) bool { return handle == 0 })
}
