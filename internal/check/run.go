package check

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"zpost/internal/firmware"
)

// Result is what the rules say about one image.
type Result struct {
	Findings []Finding
	Skipped  []Skip
}

// Run applies rules to the build. The error is that of an unreadable image.
func Run(b *firmware.Build, rules []Rule) (*Result, error) {
	if _, err := b.Image(); err != nil {
		return nil, err
	}
	found, failures := make([][]Finding, len(rules)), make([]error, len(rules))
	var running sync.WaitGroup
	for i, rule := range rules {
		running.Go(func() { found[i], failures[i] = rule.apply(b) })
	}
	running.Wait()
	result := &Result{}
	for i, rule := range rules {
		for _, f := range found[i] {
			f.Rule, f.Severity = rule.ID, cmp.Or(f.Severity, rule.Severity)
			result.Findings = append(result.Findings, f)
		}
		if errors.Is(failures[i], errInternal) {
			return nil, failures[i]
		}
		if failures[i] != nil {
			result.Skipped = append(result.Skipped, Skip{rule.ID, failures[i].Error()})
		}
	}
	return result, nil
}

var errInternal = errors.New("internal fault")

// apply recovers because a panic in a goroutine would bypass the command's handler.
func (r Rule) apply(b *firmware.Build) (findings []Finding, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: %w in %s: %v; please report it with this build", b.Path, errInternal, r.ID, cause)
		}
	}()
	return r.run(b)
}
