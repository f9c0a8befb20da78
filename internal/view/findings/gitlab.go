package findings

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"strings"

	"zpost/internal/check"
	"zpost/internal/files/source"
	"zpost/internal/text/document"
	"zpost/internal/text/escape"
)

// gitlabIssue is an item of schemas/check-gitlab.schema.json.
type gitlabIssue struct {
	Description string `json:"description"`
	Rule        string `json:"check_name"`
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
		} `json:"lines"`
	} `json:"location"`
}

// writeGitLab prints a Code Quality report. It has the skips that fail the command, and no others.
func (r *Report) writeGitLab(w io.Writer) error {
	severities := map[check.Severity]string{check.Error: "critical", check.Warning: "minor", check.Note: "info"}
	issues, seen := []gitlabIssue{}, map[string]int{}
	for _, result := range r.Results {
		add := func(rule, subject string, severity check.Severity, place source.Place, text string) {
			issue := gitlabIssue{Description: text, Rule: rule, Severity: severities[severity]}
			if len(r.Results) > 1 {
				issue.Description += " (in " + escape.Terminal(result.Image) + ")"
			}
			issue.Location.Path, issue.Location.Lines.Begin = cmp.Or(place.File, source.Slashed(result.Image)), max(place.Line, 1)
			// GitLab shows one issue for a fingerprint, and calls it new if that
			// changes. So it holds no line and no build directory, but a count.
			identity := fmt.Sprintf("%q %q %q", rule, subject, place.File)
			seen[identity]++
			issue.Fingerprint = fmt.Sprintf("%.16x", sha256.Sum256(fmt.Append(nil, identity, seen[identity])))
			issues = append(issues, issue)
		}
		for _, f := range inRepository(result) {
			add(f.Rule, f.Subject, f.Severity, f.Location, strings.ReplaceAll(fullText(f), "\n", "; "))
		}
		for _, s := range result.Skipped {
			if s.Fails(r.Strict) || result.Unreadable {
				add(s.Rule, "", check.Error, source.Place{}, "skipped "+s.Rule+": "+escape.Terminal(s.Reason))
			}
		}
	}
	return document.WriteJSON(w, issues)
}
