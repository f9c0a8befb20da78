package settings

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"

	"zpost/internal/files/safefile"
	"zpost/internal/text/document"
)

// Identity is what stays the same about a finding from one build to the next.
type Identity struct {
	Rule    string `json:"rule"`
	Subject string `json:"subject"`
}

// Baseline holds the findings that a project has accepted for now, each with
// the number of times that it may occur in one image.
type Baseline map[Identity]int

// LoadBaseline reads the baseline at path. It takes rules that this zpost does
// not have, which then match nothing.
func LoadBaseline(path string) (Baseline, error) {
	r := &reader{path: path, remake: "restore the baseline, or make it again with --write-baseline"}
	top := r.versioned(r.open(), "findings")
	if r.err == nil && top["findings"] == nil {
		return nil, fmt.Errorf("%s: not a baseline, as it has no list of findings; make one with --write-baseline", path)
	}
	baseline := Baseline{}
	for _, item := range r.items(top["findings"], "findings") {
		fields := r.fields(item, "a finding", "rule", "subject")
		r.require(item, fields, "a finding", "rule", "subject")
		baseline[Identity{r.text(fields["rule"], "rule"), r.text(fields["subject"], "subject")}]++
	}
	return baseline, r.err
}

// Write stores the baseline as JSON, sorted so that it diffs well.
func (b Baseline) Write(path string) error {
	file := struct {
		Version  int        `json:"version"`
		Findings []Identity `json:"findings"`
	}{formatVersion, []Identity{}}
	for _, id := range slices.SortedFunc(maps.Keys(b), func(x, y Identity) int {
		return cmp.Or(cmp.Compare(x.Rule, y.Rule), cmp.Compare(x.Subject, y.Subject))
	}) {
		file.Findings = append(file.Findings, slices.Repeat([]Identity{id}, b[id])...)
	}
	var text bytes.Buffer
	if err := document.WriteJSON(&text, file); err != nil {
		return err
	}
	return safefile.Write(path, text.Bytes())
}
