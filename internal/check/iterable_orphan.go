package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"zpost/internal/analysis/lists"
	"zpost/internal/firmware"
	"zpost/iterable"
)

func iterableOrphan() Rule {
	return Rule{
		ID: "iterable-orphan", Severity: Error,
		Doc: "Entries of an iterable section that its bounds leave out",
		run: findOrphans,
	}
}

func findOrphans(b *firmware.Build) (findings []Finding, err error) {
	found, err := lists.Of(b)
	if err != nil {
		return nil, err
	}
	for orphans := found.Orphans(); len(orphans) > 0; {
		first := orphans[0]
		var names []string
		for ; len(orphans) > 0 && orphans[0].List == first.List; orphans = orphans[1:] {
			names = append(names, cmp.Or(firmware.SourceName(orphans[0].Symbol), orphans[0].Section.Name))
		}
		f := Finding{
			Subject:  first.List,
			Problem:  fmt.Sprintf("the bounds of the list %s leave out %s, in %s", first.List, listed(names), first.Section.Name),
			Effect:   "iteration will miss every such entry",
			Fix:      fmt.Sprintf("in the linker script, take all of ._%s.static.* between the list's bounds, as Z_LINK_ITERABLE(%s) does", first.List, first.List),
			Location: placeAt(b, first.Symbol.Addr),
		}
		if !slices.ContainsFunc(found.All, func(l lists.List) bool { return l.Name == first.List }) {
			f.Problem = fmt.Sprintf("no rule of the linker script collects the list %s, which %s should be in", first.List, listed(names))
			f.Fix = collectingFix(first)
		}
		findings = append(findings, f)
	}
	return findings, nil
}

func collectingFix(orphan iterable.Orphan) string {
	if strings.HasSuffix(orphan.List, "_driver_api") {
		return fmt.Sprintf("tag the type as \"__subsystem struct %s\", and name its header with zephyr_syscall_header() in CMake", orphan.List)
	}
	memory, place := "ROM", "ROM_SECTIONS"
	if orphan.Section.Writable {
		memory, place = "RAM", "DATA_SECTIONS"
	}
	return fmt.Sprintf("put ITERABLE_SECTION_%s(%s, Z_LINK_ITERABLE_SUBALIGN) into a linker snippet, and add that with zephyr_linker_sources(%s FILE)",
		memory, orphan.List, place)
}
