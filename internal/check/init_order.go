package check

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/analysis/boot"
	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
	"zpost/internal/text/prose"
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
	findings := InitFindings(sequence, needs)
	// Stored arrays give findings, but cannot tell an error from a warning.
	_, err = b.MatchedDevicetree()
	return findings, err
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
	return f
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

func describeCure(s *boot.Sequence, c boot.Cure, dependency *boot.Step) (text string) {
	moved, whom := c.Moved[0], listedSteps(c.Moved)
	setting := s.Setting(moved)
	now, _ := s.Priority(moved)
	switch c.Kind {
	case boot.SetOption:
		if setting.Evidence == boot.FromSource {
			return fmt.Sprintf("set %s=%d (it is %d)", setting.Option, c.Priority, now)
		}
		return fmt.Sprintf("give %s priority %d: set %s=%[2]d, which is %[4]d and by its name the driver's option", whom, c.Priority, setting.Option, now)
	case boot.NoPriorityLeft:
		return fmt.Sprintf("no later priority is left: give %s and what it needs lower ones, then start %s after it in %s", dependency.Title(), whom, dependency.Level)
	case boot.MoveInSteps:
		text = fmt.Sprintf("start %s at %s %d%s", whom, dependency.Level, c.Priority, ifAny(" (the priority is now %s)", setting.Option))
		return text + ifAny(", and move what needs it behind "+strconv.Itoa(c.Priority)+" in turn: %s", listedSteps(c.Overtaken))
	case boot.NumbersUnknown:
		text = fmt.Sprintf("give %s a higher priority number%s than %s", whom, ifAny(" (%s)", setting.Option), dependency.Title())
		if moved.Level != dependency.Level {
			text += ", and its level " + dependency.Level
		}
		return fmt.Sprintf("%s; the numbers are unknown, as %v", text, s.WhyNoPriorities())
	case boot.EditDevices:
		whom += ", apart from the driver's other devices,"
	}
	text = fmt.Sprintf("start %s at %s %d in place of %s%s", whom, dependency.Level, c.Priority, when(s, moved), ifAny(", in its definition at %s", setting.Location.String()))
	if moved.Level != dependency.Level {
		text += ", unless code that runs before then uses it"
	}
	return text
}

// DescribeStep gives "/soc/i2c@1000 (i2c_init, POST_KERNEL 50)".
func DescribeStep(s *boot.Sequence, step *boot.Step) string {
	return step.Title() + " " + callOf(s, step)
}

func callOf(s *boot.Sequence, step *boot.Step) string {
	return "(" + cmp.Or(s.FunctionName(step), "no init function") + ", " + when(s, step) + ")"
}

// when gives the level and, if it is known, the priority: "POST_KERNEL 50".
func when(s *boot.Sequence, step *boot.Step) string {
	if priority, known := s.Priority(step); known {
		return step.Level + " " + strconv.Itoa(priority)
	}
	return step.Level
}

// listedSteps names the first few steps and counts the rest.
func listedSteps(steps []*boot.Step) string {
	const few = 4
	return prose.List(convert.Each(steps, (*boot.Step).Title), "and", few)
}
