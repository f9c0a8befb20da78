package boot

import (
	"slices"

	"zpost/internal/read/linkmap"
)

// The linker scripts of every release sort priorities of two digits, and newer ones of three.
const (
	lastShortPriority = 99
	lastLongPriority  = 999
)

// Cure is an edit that starts a fault's dependents after their dependency.
type Cure struct {
	Kind CureKind
	// Moved gets the Priority, in the dependency's level. A driver's other devices move with it.
	Moved    []*Step
	Priority int
	// Overtaken must move behind them in turn, for MoveInSteps.
	Overtaken []*Step
}

// CureKind says what a cure changes.
type CureKind int

// The kinds of cure, the smallest first.
const (
	SetOption      CureKind = iota // the Kconfig option that is the priority
	EditDriver                     // the level and priority in the driver's source
	EditDevices                    // the same, for only some of the driver's devices
	MoveInSteps                    // no single edit does it
	NoPriorityLeft                 // the dependency has the last priority
	NumbersUnknown                 // see Sequence.WhyNoPriorities
	SortByNumber                   // the priorities are right, and the linker script is not
	Unnumbered                     // one of the two has a priority such as AUTO
)

// macro stands for one definition in a driver, which all its instances share.
type macro struct {
	file            string
	level, priority int
}

func (s *Sequence) macroOf(step *Step) macro {
	place, known := s.place(step)
	file := s.Setting(step).Location.File
	switch {
	case !known:
		file += " " + s.FunctionName(step)
	case file == "":
		file = place.Object
	}
	return macro{file, step.level, place.Priority}
}

// group is the steps that one edit moves together.
type group struct {
	steps  []*Step
	option string // what to set, or "" to edit the source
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
	byMacro       map[macro]*group
	lastPriority  int // the highest that this build is known to sort
}

func (s *Sequence) newPlanner(needs []Need) *planner {
	p := &planner{
		Sequence: s, before: map[*Step][]*Step{}, after: map[*Step][]*Step{},
		byOption: map[string]*group{}, byMacro: map[macro]*group{}, lastPriority: lastShortPriority,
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
		join(p.byMacro, s.macroOf(step), step)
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

// cure finds the smallest edit that starts the dependents after the dependency.
// It prefers an option to a change of source, and delaying the dependents to
// hurrying the dependency, which may need more than the devicetree says.
func (p *planner) cure(dependents []*Step, dependency *Step) Cure {
	dependent := dependents[0]
	if p.WhyNoPriorities() != nil {
		return Cure{Kind: NumbersUnknown, Moved: dependents}
	}
	sameLevel := dependent.level == dependency.level
	switch first, second := p.rank(dependency), p.rank(dependent); {
	case max(first, second) == linkmap.Unnumbered:
		return Cure{Kind: Unnumbered, Moved: dependents}
	case sameLevel && first < second:
		return Cure{Kind: SortByNumber, Moved: dependents}
	}
	option := func(step *Step) *group { return p.byOption[p.Setting(step).Option] }
	source := func(step *Step) *group { return p.byMacro[p.macroOf(step)] }
	canHurry := sameLevel && dependency.Owner != nil // the kernel's own entries stay where they are
	for _, edit := range []struct {
		kind     CureKind
		group    *group
		moved    *Step
		possible bool
	}{
		{SetOption, option(dependent), dependent, sameLevel && option(dependent) != option(dependency)},
		{SetOption, option(dependency), dependency, canHurry && option(dependent) != option(dependency)},
		{EditDriver, source(dependent), dependent, source(dependent) != source(dependency)},
		{EditDriver, source(dependency), dependency, canHurry && source(dependent) != source(dependency)},
		{EditDevices, &group{steps: dependents}, dependent, true},
	} {
		if edit.group == nil || !edit.possible {
			continue
		}
		priority, found := p.choose(edit.group, dependents, dependency, edit.moved == dependency)
		switch {
		case found && edit.kind != EditDevices:
			return Cure{Kind: edit.kind, Moved: []*Step{edit.moved}, Priority: priority}
		case found && len(dependents) < len(source(dependent).steps):
			return Cure{Kind: EditDevices, Moved: dependents, Priority: priority}
		case found:
			return Cure{Kind: EditDriver, Moved: dependents[:1], Priority: priority}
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
			if priority := p.rank(needed); !members[needed] && needed.level == at {
				w.first = max(w.first, priority+p.gap(needed, step))
				if needed.index > step.index {
					w.untied = max(w.untied, priority+1)
				}
			}
		}
		for _, user := range p.after[step] {
			switch priority := p.rank(user); {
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

// cureInSteps is for dependents that cannot pass the dependency without also
// passing a device that needs them.
func (p *planner) cureInSteps(dependents []*Step, dependency *Step) Cure {
	last, _ := p.Priority(dependency)
	if last >= p.lastPriority {
		return Cure{Kind: NoPriorityLeft, Moved: dependents}
	}
	c := Cure{Kind: MoveInSteps, Moved: dependents, Priority: max(last+1, p.window(&group{steps: dependents}, dependency.level).first)}
	seen := map[*Step]bool{}
	for _, step := range dependents {
		for _, user := range p.after[step] {
			if at := p.rank(user); !seen[user] && (user.level < dependency.level || user.level == dependency.level && at <= c.Priority) {
				seen[user], c.Overtaken = true, append(c.Overtaken, user)
			}
		}
	}
	return c
}
