package check

import "zpost/internal/firmware"

// Rule is one kind of fault.
type Rule struct {
	// ID names the rule in findings, flags and files.
	ID string
	// Severity is that of a finding which states none.
	Severity Severity
	// Doc says in one line what the rule finds.
	Doc string

	// run returns an error if it could not look, which lists the rule as
	// skipped. Findings that come with an error still count. A build that has
	// nothing of the kind to look at passes. Rules run side by side.
	run func(*firmware.Build) ([]Finding, error)
}

// Rules lists every rule, in the order that findings are reported.
func Rules() []Rule {
	return []Rule{}
}
