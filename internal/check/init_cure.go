package check

import (
	"fmt"
	"strconv"

	"zpost/internal/analysis/boot"
)

const sortingCure = "correct the linker script: in each level it must take the priorities of one digit, then of two, then of three, each sorted by name"

// describeCure words the edit that makes the moved steps start after dependency.
func describeCure(s *boot.Sequence, c boot.Cure, dependency *boot.Step) (text string) {
	moved, whom := c.Moved[0], listedSteps(c.Moved)
	setting := s.Setting(moved)
	now, _ := s.Priority(moved)
	switch c.Kind {
	case boot.SetOption:
		if setting.Evidence == boot.FromSource {
			return fmt.Sprintf("set %s=%d (it is %d)", setting.Option, c.Priority, now)
		}
		return fmt.Sprintf("give %s priority %d: set %s=%[2]d, which is %[4]d and, at a guess from its name, the driver's option", whom, c.Priority, setting.Option, now)
	case boot.SortByNumber:
		return "the priorities are right, so " + sortingCure
	case boot.Unnumbered:
		return fmt.Sprintf("give %s a level and a priority number that come before %s, or start %s in a later level than %s",
			dependency.Title(), when(s, moved), whom, dependency.Level)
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
