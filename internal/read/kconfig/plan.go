package kconfig

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// Plan is what it takes to make a condition hold.
type Plan struct {
	// Settings are lines for prj.conf, such as CONFIG_SPI=y, dependencies first.
	// An option that then comes on by default is left out.
	Settings []string
	// Blockers are the conditions that no line in prj.conf can meet, such as
	// another SoC or a missing module.
	Blockers []string
	// Unknown are the conditions met on the way that could not be evaluated.
	Unknown []string
	// After is the configuration with the settings and all that follows from them.
	After Config
}

// Include adds the settings and blockers of another plan.
func (p *Plan) Include(other Plan) {
	addOnce(&p.Settings, other.Settings...)
	addOnce(&p.Blockers, other.Blockers...)
}

// Done reports whether nothing is known to stand in the way.
func (p Plan) Done() bool { return len(p.Settings) == 0 && len(p.Blockers) == 0 }

// Compare orders plans from the easiest to the hardest.
func (p Plan) Compare(other Plan) int {
	return cmp.Or(
		cmp.Compare(len(p.Blockers), len(other.Blockers)),
		cmp.Compare(len(p.Settings), len(other.Settings)),
		cmp.Compare(len(p.Unknown), len(other.Unknown)))
}

// maxSteps bounds the search; a driver needs a few dozen.
const maxSteps = 2000

// Satisfy works out how to make a condition hold in a build configured as c.
func (t *Tree) Satisfy(condition *Expr, c Config) Plan {
	a := &attempt{Plan: Plan{After: Config{}}, tree: t, steps: new(maxSteps)}
	maps.Copy(a.After, c)
	a.satisfy(condition, true)
	return a.Plan
}

// attempt is a plan in the making.
type attempt struct {
	Plan
	tree    *Tree
	pending []string // the symbols being turned on, outermost first
	steps   *int
}

// best tries each alternative on a copy and keeps the easiest. If all are
// blocked, removing the blockers of any one would do, and the plan says so.
func (a *attempt) best(alternatives ...func(*attempt)) {
	var winner *attempt
	var blockers [][]string
	for _, try := range alternatives {
		fork := *a
		fork.Plan = Plan{slices.Clone(a.Settings), nil, slices.Clone(a.Unknown), maps.Clone(a.After)}
		fork.pending = slices.Clone(a.pending)
		try(&fork)
		fork.Blockers = slices.DeleteFunc(fork.Blockers, func(known string) bool { return slices.Contains(a.Blockers, known) })
		blockers = append(blockers, fork.Blockers)
		if winner == nil || fork.Compare(winner.Plan) < 0 {
			winner = &fork
		}
	}
	winner.Blockers = a.Blockers
	addOnce(&winner.Blockers, anyOf(blockers)...)
	*a = *winner
}

// anyOf returns the conditions which say that all of one of the lists hold:
// those that the lists share, then the choice among their remainders.
func anyOf(lists [][]string) []string {
	shared := slices.DeleteFunc(slices.Clone(lists[0]), func(condition string) bool {
		return slices.ContainsFunc(lists, func(list []string) bool { return !slices.Contains(list, condition) })
	})
	var choices []string
	for _, list := range lists {
		var all *Expr
		for _, condition := range list {
			if !slices.Contains(shared, condition) {
				all = and(all, parseExpr(tokenize(condition)))
			}
		}
		if all == nil {
			return shared
		}
		addOnce(&choices, all.alternatives()...)
	}
	return append(shared, strings.Join(choices, " || "))
}

func addOnce(list *[]string, items ...string) {
	for _, item := range items {
		if !slices.Contains(*list, item) {
			*list = append(*list, item)
		}
	}
}

// satisfy makes e come out as want.
func (a *attempt) satisfy(e *Expr, want bool) {
	goal := e
	if !want {
		goal = not(e)
	}
	now := goal.eval(a.After)
	switch {
	case now == yes:
	case e == nil:
		addOnce(&a.Blockers, "n")
	case e.op == "!":
		a.satisfy(e.left, !want)
	case e.op == "&&" && want, e.op == "||" && !want:
		a.satisfy(e.left, want)
		a.satisfy(e.right, want)
	case now == unknown:
		addOnce(&a.Unknown, goal.String())
	case *a.steps <= 0:
		addOnce(&a.Blockers, goal.String())
	case e.op == "&&" || e.op == "||":
		*a.steps--
		a.best(func(a *attempt) { a.satisfy(e.left, want) }, func(a *attempt) { a.satisfy(e.right, want) })
	case e.op == "" && want:
		a.turnOn(e.name)
	case e.op == "" && a.canTurnOff(e.name):
		a.After[e.name] = "n"
		addOnce(&a.Settings, prefix+e.name+"=n")
	default:
		addOnce(&a.Blockers, goal.String())
	}
}

// describesHardware tells the symbols that follow from the board, the
// devicetree or the modules, even where a tree gives them a prompt.
func (s *Symbol) describesHardware() bool {
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(s.Name, prefix) }
	isDriver := strings.Contains(filepath.ToSlash(s.Main().File), "/drivers/") // such as SOC_FLASH_NRF
	return !isDriver && slices.ContainsFunc([]string{"SOC_", "BOARD_", "CPU_", "ARCH_", "DT_HAS_", "ZEPHYR_"}, hasPrefix)
}

func (a *attempt) turnOn(name string) {
	*a.steps--
	s := a.tree.symbols[name]
	var ways []func(*attempt)
	if s != nil && !s.describesHardware() && !slices.Contains(a.pending, name) {
		ways = a.waysToTurnOn(s)
	}
	if len(ways) == 0 {
		addOnce(&a.Blockers, name)
		return
	}
	a.pending = append(a.pending, name)
	a.best(ways...)
	a.pending = a.pending[:len(a.pending)-1]
	a.markOn(name)
}

func (a *attempt) waysToTurnOn(s *Symbol) []func(*attempt) {
	var ways []func(*attempt)
	for _, d := range s.Definitions {
		if d.Prompt == "" {
			continue
		}
		ways = append(ways, func(a *attempt) {
			a.satisfy(d.Depends, true)
			if a.After[s.Name] == "n" || d.inChoice || !a.After.Enabled(s.Name) && !s.defaultsOn(a.After, d) {
				a.satisfy(d.promptIf, true)
				addOnce(&a.Settings, prefix+s.Name+"=y")
			}
		})
	}
	if len(ways) > 0 {
		return ways
	}
	for _, d := range s.Definitions {
		for _, fallback := range d.Defaults {
			if fallback.Value.name != "n" {
				ways = append(ways, func(a *attempt) { a.satisfy(and(d.Depends, and(fallback.If, fallback.Value)), true) })
			}
		}
	}
	// A hidden helper may be selected by any number of unrelated options, so a
	// select is followed only to reach the goal itself.
	if len(a.pending) == 0 {
		for _, selector := range a.tree.selectors(s.Name) {
			ways = append(ways, func(a *attempt) { a.satisfy(selector, true) })
		}
	}
	return ways
}

// markOn records that a symbol is on, with all that it selects.
func (a *attempt) markOn(name string) {
	if a.After.Enabled(name) {
		return
	}
	a.After[name] = "y"
	if s := a.tree.symbols[name]; s != nil {
		for _, selected := range s.Selects(a.After) {
			a.markOn(selected)
		}
	}
}

// defaultsOn reports whether the symbol comes on by itself, once the dependencies of met hold.
func (s *Symbol) defaultsOn(c Config, met *Definition) bool {
	for _, d := range s.Definitions {
		for _, fallback := range d.Defaults {
			holds := fallback.If.eval(c)
			if depends := d.Depends.eval(c); d != met || depends == unknown {
				holds = min(holds, depends)
			}
			if holds != no {
				return min(holds, fallback.Value.eval(c)) == yes
			}
		}
	}
	return false
}

// selectors returns the conditions under which some option selects name.
func (t *Tree) selectors(name string) []*Expr {
	var conditions []*Expr
	for _, s := range t.ordered {
		for _, d := range s.Definitions {
			for _, selected := range d.Selects {
				if selected.Value.name == name {
					conditions = append(conditions, and(named(s.Name), selected.If))
				}
			}
		}
	}
	return conditions
}

func (a *attempt) canTurnOff(name string) bool {
	s := a.tree.symbols[name]
	if s == nil || s.describesHardware() || s.Main().Prompt == "" || s.Main().inChoice {
		return false
	}
	return !slices.ContainsFunc(a.tree.selectors(name), func(e *Expr) bool { return e.eval(a.After) == yes })
}
