package explain

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"zpost/internal/analysis/boot"
	"zpost/internal/firmware"
	"zpost/internal/read/buildlog"
	"zpost/internal/read/linkmap"
	"zpost/internal/text/suggest"
)

// explainLostEntries is for the linker's "Undefined initialization levels used".
func explainLostEntries(b *firmware.Build) ([]Explanation, error) {
	lost, err := boot.LostEntries(b)
	if err != nil && !errors.Is(err, firmware.ErrNoImage) {
		return nil, err
	} else if len(lost) == 0 {
		return nil, errors.New("the build has no map of a failed link (zephyr_pre0.map) that shows such an entry")
	}
	explanations := make([]Explanation, len(lost))
	for i := range lost {
		l, e := &lost[i], &explanations[i]
		e.Build, e.Lost, e.Symbol = b, l, cmp.Or(l.Section, l.Symbol, l.Output)
		e.Add(buildlog.Reference{Object: l.Object, Function: l.Function, File: l.Location.Recorded, Line: l.Location.Line})
		if tree, err := b.Devicetree(); err == nil && l.Sub > 0 {
			e.Node = tree.ByOrdinal(l.Sub)
		}
		why, cure := WhyLost(b, l)
		e.conclude(InitEntryLost, "The init entry lies outside every level%s.", why)
		e.Cure.Text = strings.ToUpper(cure[:1]) + cure[1:] + "."
	}
	return explanations, nil
}

// WhyLost gives the end of a sentence which says that an entry lies outside
// every level, and the cure. The end is "" if the build does not tell.
func WhyLost(b *firmware.Build, l *boot.Lost) (why, cure string) {
	switch {
	case l.Level == "":
		return "", "give it a level of this Zephyr, and a priority that expands to a plain number; with the link map, zpost shows what was written"
	case !l.LevelKnown:
		return fmt.Sprintf(": its section, %s, names no level of the image", l.Section), "correct the level in its definition; zpost init lists the levels"
	case l.Priority == linkmap.Unnumbered:
		return fmt.Sprintf(": its priority in %s is %q, which is not a number", l.Level, l.Written), cureForPriority(b, l.Written)
	}
	return fmt.Sprintf(": the linker script has no rule for priority %s in %s", l.Written, l.Level), "give it a priority from 0 to 99"
}

func cureForPriority(b *firmware.Build, written string) string {
	name, isOption := strings.CutPrefix(written, "CONFIG_")
	if !isOption || strings.ContainsAny(name, " +-()") {
		return "write the priority as a decimal number, or as a macro that is defined as one, with no arithmetic or parentheses"
	}
	config, err := b.DotConfig()
	if err != nil {
		config = b.ImageConfig()
	}
	cure := "correct the name, or turn on what defines " + written
	options := slices.DeleteFunc(slices.Sorted(maps.Keys(config)), func(option string) bool { return !strings.Contains(option, "PRI") })
	if nearest := suggest.Nearest(name, options, 1); len(nearest) > 0 {
		cure += "; the nearest option of this build is CONFIG_" + nearest[0]
	}
	return cure
}
