package findings

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"zpost/internal/check"
	"zpost/internal/files/source"
	"zpost/internal/text/escape"
	"zpost/internal/text/table"
	"zpost/internal/view"
)

const hostile = "x\n::error::forged\r\x1b[2J</failure>]]>&%0A,a=b ##[error][link](http://e) {0}\x00\u202e\xff"

func hostileReport() *Report {
	finding := check.Finding{
		Rule: "duplicate-name", Severity: check.Error, Subject: "s", Problem: hostile, Effect: hostile, Fix: hostile,
		Location: source.Place{File: hostile, Line: 7}, Chain: []check.ChainStep{{Place: source.Place{File: hostile}, Text: hostile}},
	}
	return &Report{Run: Run{Version: "1.2.3", Rules: check.Rules(), Results: []*check.Result{
		{Image: hostile, Rules: []string{"duplicate-name"}, Findings: []check.Finding{finding}},
		{Image: hostile, Skipped: []check.Skip{{Rule: check.AllRules, Reason: hostile}}},
	}}}
}

func TestHostileTextStaysTextOnATerminal(t *testing.T) {
	var out bytes.Buffer
	_ = hostileReport().WriteText(&out, table.Style{})
	if text := out.String(); text != escape.TerminalLines(text) || strings.Count(text, "\n") != 10 {
		t.Errorf("got:\n%s", text)
	}
}

func TestHostileTextMakesNoWorkflowCommand(t *testing.T) {
	var out bytes.Buffer
	_ = hostileReport().writeGitHub(&out)
	text := out.String()
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	if len(lines) != 3 || text != escape.TerminalLines(text) || strings.Contains(text, "##[") || strings.Count(text, "%0A") != 2 {
		t.Fatalf("got:\n%s", text)
	}
	properties, _, _ := strings.Cut(strings.TrimPrefix(lines[0], "::error "), "::")
	if parts := strings.Split(properties, ","); len(parts) != 3 || parts[1] != "line=7" || !strings.HasPrefix(parts[2], "title=duplicate-name in x") {
		t.Errorf("the properties are %q", parts)
	}
}

func TestHostileTextStaysTextInJUnit(t *testing.T) {
	var out bytes.Buffer
	var got junitSuites
	if err := hostileReport().writeJUnit(&out); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(out.Bytes(), &got); err != nil {
		t.Fatal(err)
	}
	if want := (junitCounts{Tests: 2, Failures: 1, Skipped: 1}); got.junitCounts != want {
		t.Fatalf("counts are %+v, want %+v", got.junitCounts, want)
	}
	if message := got.Suites[0].Cases[0].Failure.Message; message != escape.Terminal(hostile) {
		t.Errorf("the message is %q", message)
	}
}

func TestHostileTextStaysTextInSARIF(t *testing.T) {
	var out bytes.Buffer
	if err := hostileReport().writeSARIF(&out); err != nil {
		t.Fatal(err)
	}
	schema, err := jsonschema.NewCompiler().Compile("../../../schemas/check-sarif.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(out.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	if err := schema.Validate(value); err != nil {
		t.Error(err)
	}
	var log sarifLog
	if err := json.Unmarshal(out.Bytes(), &log); err != nil {
		t.Fatal(err)
	}
	result := log.Runs[0].Results[0]
	if text := result.Message.Text; strings.Contains(text, "](") || !strings.Contains(text, "{{0}}") {
		t.Errorf("the message is %q", text)
	}
	if uri, err := url.Parse(result.Locations[0].Physical.Artifact.URI); err != nil || strings.TrimPrefix(uri.Path, "./") != hostile {
		t.Errorf("the location is %v: %v", uri, err)
	}
	if rule := log.Runs[0].Tool.Driver.Rules[result.RuleIndex]; rule.ID != result.RuleID {
		t.Errorf("the rule index leads to %s", rule.ID)
	}
}

func TestPathsBecomeURIs(t *testing.T) {
	for path, want := range map[string]string{
		"drivers/my adc.c": "drivers/my%20adc.c", "/src/é#1.c": "file:///src/%C3%A9%231.c", "C:/ncs/x.c": "file:///C:/ncs/x.c", "a:b.c": "./a:b.c",
	} {
		if got := artifact(path).URI; got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}

func written(t *testing.T, run Run, format view.Format) string {
	t.Helper()
	var out bytes.Buffer
	if err := view.Write(&out, Of(run), format, table.Style{}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEveryFormatShowsTheChain(t *testing.T) {
	chain := []check.ChainStep{{Place: source.Place{File: "a.c", Line: 3}, Text: "start calls wait"}, {Text: "wait sleeps"}}
	finding := check.Finding{Rule: "init-order", Severity: check.Error, Problem: "p", Fix: "f", Chain: chain}
	run := Run{Rules: check.Rules(), Results: []*check.Result{{Image: "build", Rules: []string{finding.Rule}, Findings: []check.Finding{finding}}}}
	for format, want := range map[view.Format]string{
		view.Text:   "a.c:3: start calls wait wait sleeps fix: f",
		view.JSON:   `"chain": [ { "location": { "file": "a.c", "line": 3 }, "text": "start calls wait" }, { "location": null,`,
		view.SARIF:  `"codeFlows": [ { "threadFlows": [ { "locations": [ { "location": { "physicalLocation": { "artifactLocation": { "uri": "a.c"`,
		view.JUnit:  "a.c:3: start calls wait&#xA;wait sleeps",
		view.GitHub: "a.c:3: start calls wait%0Await sleeps",
		view.GitLab: "a.c:3: start calls wait; wait sleeps",
	} {
		if got := strings.Join(strings.Fields(written(t, run, format)), " "); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", format, want, got)
		}
	}
}

func TestAnExcusedSkipFailsNoFormat(t *testing.T) {
	run := Run{Strict: true, Results: []*check.Result{{Rules: []string{"new"}, Skipped: []check.Skip{{Rule: "new", Reason: "r", Excused: true}}}}}
	for format, want := range map[view.Format]string{view.JUnit: `failures="0" errors="0" skipped="1"`, view.GitHub: "::notice ", view.GitLab: "[]"} {
		if got := written(t, run, format); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", format, want, got)
		}
	}
}

func TestFingerprintsAreUniqueAndOutliveAShiftOfLines(t *testing.T) {
	fingerprints := func(image string, line int) []string {
		f := check.Finding{Rule: "init-order", Severity: check.Error, Subject: "s", Location: source.Place{File: "a.c", Line: line}}
		result := &check.Result{Image: image, Findings: []check.Finding{f, f}}
		return regexp.MustCompile(`"[0-9a-f]{32}"`).FindAllString(written(t, Run{Results: []*check.Result{result, result}}, view.GitLab), -1)
	}
	before, after := fingerprints("build", 1), fingerprints("other", 9)
	if !slices.Equal(before, after) || len(slices.Compact(slices.Sorted(slices.Values(before)))) != 4 {
		t.Errorf("%v, then %v", before, after)
	}
}
