package check

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/firmware"
	"zpost/internal/read/settings"
)

// RunConfigured is [Run] with the severities and ignores of the build's zpost.yaml.
func RunConfigured(b *firmware.Build, rules []Rule) (*Result, error) {
	file := b.Settings
	rules = slices.DeleteFunc(slices.Clone(rules), func(rule Rule) bool { return file.Severities[rule.ID] == settings.Off })
	result, err := Run(b, rules)
	if err != nil {
		return nil, err
	}
	var kept []Finding
	var names [][]string
	if len(file.Ignores) > 0 && len(result.Findings) > 0 {
		names, _ = b.DeviceNames() // findings name no device that the image lacks
	}
	for _, f := range result.Findings {
		rule := rules[slices.Index(result.Rules, f.Rule)]
		if isIgnored(f, rule.shared, file.Ignores, names) {
			result.Ignored++
			continue
		}
		f.Severity = cmp.Or(Severity(file.Severities[f.Rule]), f.Severity)
		kept = append(kept, f)
	}
	result.Findings = kept
	return result, nil
}

func isIgnored(f Finding, shared bool, ignores []settings.Ignore, names [][]string) bool {
	var devices []string
	for _, ignore := range ignores {
		if ignore.Rule != f.Rule || ignore.Subject != "" && ignore.Subject != f.Subject {
			continue
		}
		if ignore.Device == "" {
			return true
		}
		devices = append(devices, strings.TrimPrefix(ignore.Device, "&"))
	}
	if len(devices) == 0 {
		return false
	}
	named := 0
	for _, handle := range f.Devices {
		if slices.ContainsFunc(devices, func(name string) bool {
			return name == strconv.Itoa(handle) || slices.Contains(names[handle-1], name)
		}) {
			named++
		}
	}
	return named > 0 && (!shared || named == len(f.Devices))
}

// Identity is how a baseline knows the finding.
func (f Finding) Identity() settings.Identity {
	return settings.Identity{Rule: f.Rule, Subject: f.Subject}
}

// Subtract takes out the findings that the baseline holds.
func (r *Result) Subtract(baseline settings.Baseline) {
	left := maps.Clone(baseline)
	r.Findings = slices.DeleteFunc(r.Findings, func(f Finding) bool {
		if left[f.Identity()] == 0 {
			return false
		}
		left[f.Identity()]--
		r.Baselined++
		return true
	})
}

// BaselineOf accepts every finding. It does not record which image has one, so
// it holds for a build directory of any name, and for the same driver on a new board.
func BaselineOf(results []*Result) settings.Baseline {
	baseline := settings.Baseline{}
	for _, r := range results {
		counts := settings.Baseline{}
		for _, f := range r.Findings {
			id := f.Identity()
			counts[id]++
			baseline[id] = max(baseline[id], counts[id])
		}
	}
	return baseline
}

// Fails reports whether the result has an error or, if strict, a warning or a skip.
func (r *Result) Fails(strict bool) bool {
	return r.deviceless || strict && len(r.Skipped) > 0 || slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Fails(strict) })
}

// Fails reports whether the finding fails the check.
func (f Finding) Fails(strict bool) bool {
	return f.Severity == Error || strict && f.Severity == Warning
}
