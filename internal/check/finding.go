// Package check finds the faults of a linked Zephyr image. Each rule is a value
// in a file of its own, and findings are data that package checkreport prints.
package check

import (
	"zpost/elfparse"
	"zpost/internal/firmware"
)

// Severity says how much a finding matters.
type Severity string

// The severities. An error fails the check, a warning fails a strict one, and
// a note never does.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
)

// Finding is one cause of trouble. Its texts are raw: each format escapes them.
// They are clauses with no capital at the start and no full stop at the end.
type Finding struct {
	// Rule is filled in for the rule, and so is Severity if it is left empty.
	Rule     string
	Severity Severity
	// Subject tells the finding from the rule's others, in this build and in
	// the next. It is made of node paths and source names, never of addresses,
	// ordinals or handles, as baselines store it.
	Subject string
	// Devices holds the handles of the devices concerned, the one at fault first.
	Devices []int
	// Problem is what is wrong, Effect what that does at run time, Fix the cure.
	Problem, Effect, Fix string
	// Location is where to make the fix. Its File is empty if that is unknown.
	Location elfparse.Location
}

// Message is the problem and its effect as one text.
func (f Finding) Message() string {
	if f.Effect == "" {
		return f.Problem
	}
	return f.Problem + "; " + f.Effect
}

// Skip is a rule that could not run, or could not look at everything.
type Skip struct {
	Rule, Reason string
	cause        error
}

// definedAt is where the user's source defines the variable at addr.
func definedAt(b *firmware.Build, addr uint64) elfparse.Location {
	img, err := b.Image()
	if err != nil {
		return elfparse.Location{}
	}
	variable, err := img.VariableAt(addr)
	if err != nil || variable.Location.File == "" {
		return elfparse.Location{}
	}
	return elfparse.Location{File: b.Place(variable.Location.File, 0, variable.Unit.Dir).File, Line: variable.Location.Line}
}
