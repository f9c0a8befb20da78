package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"zpost/internal/analysis/boot"
	"zpost/internal/dt"
	"zpost/internal/firmware"
)

func initOrder() Rule {
	return Rule{
		ID: "init-order", Severity: Error,
		Doc: "A device that starts before one it needs, or needs a deferred one",
		run: findInitOrder,
	}
}

func findInitOrder(b *firmware.Build) ([]Finding, error) {
	if table, err := b.Table(); err != nil || len(table.Entries) == 0 {
		return nil, err
	}
	sequence, err := boot.Of(b)
	if err != nil {
		return nil, err
	}
	needs, err := sequence.Needs()
	if err != nil {
		return nil, err
	}
	var findings []Finding
	for _, fault := range sequence.Faults(needs) {
		f := describeInitFault(sequence, &fault)
		if isStockOrder(b, sequence, &fault) {
			f.Severity = Warning
		}
		findings = append(findings, f)
	}
	// Stored arrays give findings, but cannot tell an error from a warning.
	_, err = b.MatchedDevicetree()
	return findings, cmp.Or(err, b.WhyUnmatched())
}

// InitFindings gives a finding for each cause of the broken ones among needs.
func InitFindings(s *boot.Sequence, needs []boot.Need) (findings []Finding) {
	for _, fault := range s.Faults(needs) {
		findings = append(findings, describeInitFault(s, &fault))
	}
	return findings
}

func describeInitFault(s *boot.Sequence, fault *boot.Fault) (f Finding) {
	first, dependents := fault.Needs[0], fault.Dependents()
	var keys []string
	for _, step := range dependents {
		keys, f.Devices = append(keys, step.Owner.Key()), append(f.Devices, step.Owner.Handle)
	}
	var needed string
	if first.Dependency == nil {
		needed, f.Subject = first.Node.Path, slices.Min(keys)+" needs "+first.Node.Path
	} else {
		needed, f.Subject = first.Dependency.Title(), slices.Min(keys)+" needs "+first.Dependency.Owner.Key()
		f.Devices = append(f.Devices, first.Dependency.Owner.Handle)
	}
	f.Devices = slices.DeleteFunc(f.Devices, func(handle int) bool { return handle == 0 }) // mutable devices
	f.Location = placeOfDevice(first.Dependent.Owner)
	if first.Relation != boot.Direct {
		f.Severity = Warning // Zephyr's own check passes it
	}
	who, they, need, start := listedSteps(dependents)+" "+callOf(s, first.Dependent), "it", "needs", "starts"
	if len(dependents) > 1 {
		they, need, start = "they", "need", "start"
	}
	if first.Verdict == boot.Unstarted {
		f.Problem = fmt.Sprintf("%s %s %s%s, which is deferred and so is not started at boot", who, need, needed, originOfNeed(s, first))
		f.Effect = fmt.Sprintf("%s is not ready when %s %s", needed, they, start)
		f.Fix = fmt.Sprintf("remove zephyr,deferred-init from %s, or add it to %s too and call device_init() for each, the dependency first",
			needed, listedSteps(dependents))
		return f
	}
	f.Problem = fmt.Sprintf("%s %s before %s, which %s %s%s", who, start, DescribeStep(s, first.Dependency), they, need, originOfNeed(s, first))
	if _, known := s.Priority(first.Dependent); known && when(s, first.Dependent) == when(s, first.Dependency) {
		tieBreak := "link order"
		if s.TiesByOrdinal(first.Dependent) {
			tieBreak = "the devicetree ordinal"
		}
		f.Problem += "; " + tieBreak + " decides between equal priorities"
	}
	f.Effect = fmt.Sprintf("%s must start first, or %s may find it not ready and fail", needed, cmp.Or(s.FunctionName(first.Dependent), "the driver"))
	f.Fix = describeCure(s, fault.Cure, first.Dependency)
	if missort := s.Missorted(); missort != nil {
		if f.Problem += "; " + DescribeMissort(s, missort); fault.Cure.Kind != boot.SortByNumber {
			f.Fix += "; also " + sortingCure
		}
	}
	return f
}

// DescribeMissort says what the linker script does wrong, with an example.
func DescribeMissort(s *boot.Sequence, m *boot.Missort) string {
	fault := "does not sort priorities"
	if m.AsText {
		fault = "sorts priorities as text"
	}
	return fmt.Sprintf("the linker script %s, so %s runs after %s", fault, when(s, m.Second), s.PriorityText(m.First))
}

// originOfNeed says where the need comes from, as far as the devicetree tells.
func originOfNeed(s *boot.Sequence, need boot.Need) string {
	from := need.Dependent.Owner.Node
	switch need.Relation {
	case boot.Injected:
		return " as an injected dependency"
	case boot.Stored:
		return " by its stored handle array"
	case boot.Indirect:
		if chain := s.Via(need); len(chain) > 0 {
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
