package check

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const codeFaults = "../../testdata/codefaults"

func codeRules() []Rule { return []Rule{useBeforeInit(), blockingCall(), nullOperation()} }

// plantedFaults reads the marks in the firmware's source, as "rule function", with their lines.
func plantedFaults(t *testing.T, directories ...string) map[string][]string {
	t.Helper()
	var sources []string
	for _, directory := range directories {
		files, _ := filepath.Glob(filepath.Join(codeFaults, directory, "*.c"))
		sources = append(sources, files...)
	}
	mark, planted := regexp.MustCompile(`/\* ([a-z-]+): (bad_\w+) \*/`), map[string][]string{}
	for _, path := range sources {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(string(text), "\n") {
			if m := mark.FindStringSubmatch(line); m != nil {
				planted[m[1]+" "+m[2]] = append(planted[m[1]+" "+m[2]], fmt.Sprintf("%s:%d", filepath.Base(path), i+1))
			}
		}
	}
	if len(planted) < 12 {
		t.Fatalf("only %d faults are marked", len(planted))
	}
	return planted
}

// Every planted fault is found at its line, and no look-alike is, whatever made the code.
func TestFaultsInCode(t *testing.T) {
	builds, _ := filepath.Glob(codeFaults + "/builds/*")
	if len(builds) < 10 {
		t.Fatalf("only %d builds", len(builds))
	}
	expectFaults(t, builds, plantedFaults(t, "app", "drivers"))
}

// A test in code that a thread runs too may be what keeps another context from waiting.
func TestGuardsInSharedCode(t *testing.T) {
	builds := []string{codeFaults + "/guards/guards-m4-os", codeFaults + "/guards/guards-rv32-o2"}
	expectFaults(t, builds, plantedFaults(t, "app", "drivers", "guards"))
}

func expectFaults(t *testing.T, builds []string, planted map[string][]string) {
	t.Helper()
	for _, build := range builds {
		t.Run(filepath.Base(build), func(t *testing.T) {
			result, found := checkPath(t, build, codeRules()), map[string]bool{}
			for _, f := range result.Findings {
				root, _, _ := strings.Cut(f.Subject, " ")
				key := f.Rule + " " + root
				atMark := slices.ContainsFunc(f.Chain, func(step ChainStep) bool { return slices.Contains(planted[key], filepath.Base(step.Place.String())) })
				severity := Error
				if strings.HasPrefix(f.Location.File, "codefaults/drivers/") { // the firmware's stand-in for the SDK
					severity = Warning
				}
				if found[key] = true; planted[key] == nil || f.Severity != severity || !atMark && filepath.Base(build) != "no-dwarf" {
					t.Errorf("false or misplaced: %s %s: %s at %s", f.Severity, f.Rule, f.Subject, f.Location)
				}
			}
			var missed []string
			for key := range planted {
				if !found[key] {
					missed = append(missed, key)
				}
			}
			var beyondReach []string
			if filepath.Base(build) == "no-dwarf" { // only types tell what a callback is stored in
				beyondReach = []string{"bad_button_callback", "bad_runtime_timer_expiry", "bad_static_timer_expiry", "bad_uart_callback"}
			}
			missed = slices.DeleteFunc(missed, func(key string) bool { return slices.Contains(beyondReach, strings.Fields(key)[1]) })
			if slices.Sort(missed); len(missed) > 0 || (len(result.Skipped) > 0) != (beyondReach != nil) {
				t.Errorf("missed %q, skipped %v", missed, result.Skipped)
			}
		})
	}
}
