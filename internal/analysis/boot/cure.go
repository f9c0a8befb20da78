package boot

import (
	"fmt"
	"slices"
	"strconv"
)

// The linker scripts of every release sort priorities of two digits, and newer ones of three.
const (
	lastShortPriority = 99
	lastLongPriority  = 999
)

// definition stands for one macro in a driver, which all its instances share.
type definition struct {
	file            string
	level, priority int
}

func (s *Sequence) definitionOf(step *Step) definition {
	place, known := s.place(step)
	file := s.Setting(step).Location.File
	switch {
	case !known:
		file += " " + s.FunctionName(step)
	case file == "":
		file = place.Object
	}
	return definition{file, step.level, place.Priority}
}

// group is the steps that one edit moves together.
type group struct {
	steps  []*Step
	option string // what to set, or "" to edit the source
	alone  bool   // the edit must tell these steps from their driver's others
	// bounds holds the moves that keep every need met, for each level that the
	// group can go to. An option leaves each step in its level.
	bounds map[int]window
}

// window is a range of priorities, ends included.
type window struct {
	first, last int
	untied      int // the first that shares no priority with a late dependency
}

// planner finds edits that meet a need and break none that is met.
type planner struct {
	*Sequence
	before, after map[*Step][]*Step // what each step needs, and what needs it
	byOption      map[string]*group
	byDefinition  map[definition]*group
	lastPriority  int // the highest that this build is known to sort
}

func (s *Sequence) newPlanner(needs []Need) *planner {
	p := &planner{
		Sequence: s, before: map[*Step][]*Step{}, after: map[*Step][]*Step{},
		byOption: map[string]*group{}, byDefinition: map[definition]*group{}, lastPriority: lastShortPriority,
	}
	for _, need := range needs {
		if need.Verdict == Met || need.Verdict == Late {
			p.before[need.Dependent] = append(p.before[need.Dependent], need.Dependency)
			p.after[need.Dependency] = append(p.after[need.Dependency], need.Dependent)
		}
	}
	for i := range s.Steps {
		step := &s.Steps[i]
		if step.Level == "" {
			continue
		}
		if priority, _ := s.Priority(step); priority > lastShortPriority {
			p.lastPriority = lastLongPriority
		}
		if option := s.Setting(step).Option; option != "" {
			join(p.byOption, option, step).option = option
		}
		join(p.byDefinition, s.definitionOf(step), step)
	}
	return p
}

func join[K comparable](groups map[K]*group, key K, step *Step) *group {
	if groups[key] == nil {
		groups[key] = &group{}
	}
	groups[key].steps = append(groups[key].steps, step)
	return groups[key]
}

// cure words the smallest edit that starts the dependents after the dependency.
// It prefers an option to a change of source, and delaying the dependents to
// hurrying the dependency, which may need more than the devicetree says.
func (p *planner) cure(dependents []*Step, dependency *Step) string {
	dependent := dependents[0]
	if why := p.WhyNoPriorities(); why != nil {
		return p.cureWithoutNumbers(dependents, dependency, why)
	}
	option := func(step *Step) *group { return p.byOption[p.Setting(step).Option] }
	source := func(step *Step) *group { return p.byDefinition[p.definitionOf(step)] }
	sameLevel := dependent.level == dependency.level
	for _, edit := range []struct {
		group    *group
		hurry    bool
		possible bool
	}{
		{option(dependent), false, sameLevel && option(dependent) != option(dependency)},
		{option(dependency), true, sameLevel && option(dependent) != option(dependency)},
		{source(dependent), false, source(dependent) != source(dependency)},
		{source(dependency), true, sameLevel && source(dependent) != source(dependency)},
		{&group{steps: dependents, alone: len(dependents) < len(source(dependent).steps)}, false, true},
	} {
		if edit.group == nil || !edit.possible {
			continue
		}
		moved := dependent
		if edit.hurry {
			moved = dependency
		}
		if priority, found := p.choose(edit.group, dependents, dependency, edit.hurry); found {
			return p.word(edit.group, moved, dependency.Level, priority)
		}
	}
	return p.cureInSteps(dependents, dependency)
}

// choose picks the group's priority in the dependency's level. It avoids a tie
// where it can, as that is the less plain cure.
func (p *planner) choose(g *group, dependents []*Step, dependency *Step, hurry bool) (priority int, found bool) {
	w := p.window(g, dependency.level)
	tie := !slices.ContainsFunc(dependents, func(step *Step) bool { return !p.tieKeepsOrder(dependency, step) })
	if hurry {
		other, _ := p.Priority(dependents[0])
		priority = min(other-1, w.last)
		if priority < w.first && tie {
			priority = other
		}
	} else {
		other, _ := p.Priority(dependency)
		priority = max(other+1, w.first, w.untied)
		if priority > w.last && tie {
			priority = max(other, w.first)
		}
	}
	return priority, w.first <= priority && priority <= w.last
}

// window is the priorities that the group can take in a level without breaking
// a need that is met now. It also puts the group behind the dependencies that
// are late for it, so that all its faults get the same number.
func (p *planner) window(g *group, level int) window {
	if w, known := g.bounds[level]; known {
		return w
	}
	members := make(map[*Step]bool, len(g.steps))
	w := window{last: p.lastPriority}
	for _, step := range g.steps {
		members[step] = true
	}
	for _, step := range g.steps {
		at := level
		if g.option != "" {
			at = step.level
		}
		for _, needed := range p.before[step] {
			if priority, _ := p.Priority(needed); !members[needed] && needed.level == at {
				w.first = max(w.first, priority+p.gap(needed, step))
				if needed.index > step.index {
					w.untied = max(w.untied, priority+1)
				}
			}
		}
		for _, user := range p.after[step] {
			switch priority, _ := p.Priority(user); {
			case members[user] || user.index < step.index || user.level > at:
			case user.level < at:
				w.last = -1
			default:
				w.last = min(w.last, priority-p.gap(step, user))
			}
		}
	}
	if g.bounds == nil {
		g.bounds = map[int]window{}
	}
	g.bounds[level] = w
	return w
}

// tieKeepsOrder reports whether first starts before second at equal priorities.
func (p *planner) tieKeepsOrder(first, second *Step) bool {
	a, _ := p.place(first)
	b, _ := p.place(second)
	return a.Sub > 0 && a.Sub < b.Sub
}

// gap is the least by which second's priority must exceed first's.
func (p *planner) gap(first, second *Step) int {
	if p.tieKeepsOrder(first, second) {
		return 0
	}
	return 1
}

func (p *planner) word(g *group, moved *Step, level string, priority int) string {
	setting := p.Setting(moved)
	now, _ := p.Priority(moved)
	switch {
	case g.option != "" && setting.Evidence == FromSource:
		return fmt.Sprintf("set %s=%d (it is %d)", g.option, priority, now)
	case g.option != "":
		return fmt.Sprintf("give %s priority %d: set %s=%d, which is %d and by its name the driver's option", moved.title(), priority, g.option, priority, now)
	}
	whom := moved.title()
	if g.alone {
		whom = listed(g.steps) + ", apart from the driver's other devices,"
	}
	text := fmt.Sprintf("start %s at %s %d in place of %s", whom, level, priority, p.When(moved))
	if setting.Location.File != "" {
		text += ", in its definition at " + setting.Location.String()
	}
	if level != moved.Level {
		text += ", unless code that runs before then uses it"
	}
	return text
}

// cureInSteps is for dependents that cannot pass the dependency without also
// passing a device that needs them.
func (p *planner) cureInSteps(dependents []*Step, dependency *Step) string {
	last, _ := p.Priority(dependency)
	if last >= p.lastPriority {
		return fmt.Sprintf("no later priority is left: give %s and what it needs lower ones, then start %s after it in %s",
			dependency.title(), listed(dependents), dependency.Level)
	}
	priority := max(last+1, p.window(&group{steps: dependents}, dependency.level).first)
	text := fmt.Sprintf("start %s at %s %d", listed(dependents), dependency.Level, priority)
	if option := p.Setting(dependents[0]).Option; option != "" {
		text += " (the priority is now " + option + ")"
	}
	var overtaken []*Step
	seen := map[*Step]bool{}
	for _, step := range dependents {
		for _, user := range p.after[step] {
			if at, _ := p.Priority(user); !seen[user] && (user.level < dependency.level || user.level == dependency.level && at <= priority) {
				seen[user], overtaken = true, append(overtaken, user)
			}
		}
	}
	if len(overtaken) == 0 {
		return text
	}
	return text + ", and move what needs it behind " + strconv.Itoa(priority) + " in turn: " + listed(overtaken)
}

func (p *planner) cureWithoutNumbers(dependents []*Step, dependency *Step, why error) string {
	text := "give " + listed(dependents) + " a higher priority number"
	if option := p.Setting(dependents[0]).Option; option != "" {
		text += " (" + option + ")"
	}
	text += " than " + dependency.title()
	if dependents[0].level != dependency.level {
		text += ", and its level " + dependency.Level
	}
	return fmt.Sprintf("%s; the numbers are unknown, as %v", text, why)
}
