package check

import (
	"zpost/internal/analysis/boot"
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
		finding := Finding{
			Subject: fault.Subject, Devices: fault.Handles(), Location: fault.Location,
			Problem: fault.Problem, Effect: fault.Effect, Fix: fault.Fix,
		}
		if fault.Needs[0].Relation != boot.Direct {
			finding.Severity = Warning // Zephyr's own check passes it
		}
		findings = append(findings, finding)
	}
	// Stored arrays give findings, but cannot tell an error from a warning.
	_, err = b.MatchedDevicetree()
	return findings, err
}
