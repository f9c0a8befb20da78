package check

import (
	"fmt"
	"path/filepath"

	"zpost/internal/analysis/boot"
	"zpost/internal/analysis/explain"
	"zpost/internal/firmware"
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
	why, cure := explain.WhyLost(b, l)
	f := Finding{
		Subject: l.Title(), Location: l.Location,
		Problem: fmt.Sprintf("the init entry of %s lies in %s, outside every level%s", l.Title(), l.Output, why),
		Effect:  "it never runs", Fix: cure,
	}
	if l.Handle > 0 {
		f.Devices = []int{l.Handle}
	}
	if l.Map != "" {
		f.Effect = "the link that wrote " + filepath.Base(l.Map) + " left no image, and the entry would never run"
	}
	return f
}
