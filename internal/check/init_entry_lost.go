package check

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"zpost/internal/analysis/boot"
	"zpost/internal/firmware"
	"zpost/internal/read/linkmap"
	"zpost/internal/text/suggest"
)

func initEntryLost() Rule {
	return Rule{
		ID: "init-entry-lost", Severity: Error,
		Doc:   "An init entry that lies outside every level, and so never runs",
		newer: true, run: findLostEntries,
	}
}

func findLostEntries(b *firmware.Build) (findings []Finding, err error) {
	lost, err := boot.LostEntries(b)
	for i := range lost {
		findings = append(findings, describeLostEntry(b, &lost[i]))
	}
	return findings, err
}

func describeLostEntry(b *firmware.Build, l *boot.Lost) Finding {
	f := Finding{
		Subject: l.Title(), Location: l.Location,
		Problem: fmt.Sprintf("the init entry of %s lies in %s, outside every level", l.Title(), l.Output),
		Effect:  "it never runs",
	}
	if l.Handle > 0 {
		f.Devices = []int{l.Handle}
	}
	if l.Map != "" {
		f.Effect = "the link that wrote " + filepath.Base(l.Map) + " left no image, and the entry would never run"
	}
	switch {
	case l.Level == "":
		f.Fix = "give it a level of this Zephyr, and a priority that expands to a plain number; with the link map, zpost shows what was written"
	case !l.LevelKnown:
		f.Problem += fmt.Sprintf(": its section, %s, names no level of the image", l.Section)
		f.Fix = "correct the level in its definition; zpost init lists the levels"
	case l.Priority == linkmap.Unnumbered:
		f.Problem += fmt.Sprintf(": its priority in %s is %q, which is not a number", l.Level, l.Written)
		f.Fix = cureForPriority(b, l.Written)
	default:
		f.Problem += fmt.Sprintf(": the linker script has no rule for priority %s in %s", l.Written, l.Level)
		f.Fix = "give it a priority from 0 to 99"
	}
	return f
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
	options := slices.DeleteFunc(slices.Sorted(maps.Keys(config)), func(option string) bool { return !strings.Contains(option, "PRI") })
	return "correct the name, or turn on what defines " + written +
		ifAny("; the nearest option of this build is CONFIG_%s", strings.Join(suggest.Nearest(name, options, 1), ""))
}
