package steps

import (
	"cmp"
	"slices"
	"strings"

	"zpost/internal/analysis/boot"
	"zpost/internal/steps/initcheck"
)

// differOnlyOnDeferred reports whether zpost and the init script reached
// opposite verdicts only because the script is from before Zephyr's rules for
// deferred devices. log is the script's.
func differOnlyOnDeferred(c *call, zpostCode, pythonCode int, log string) bool {
	const findings = 1
	if strings.Contains(c.source, "zephyr,deferred-init") || max(zpostCode, pythonCode) != findings {
		return false
	}
	needs, err := directNeeds(c)
	if err != nil {
		return false
	}
	if zpostCode == findings {
		// Such a script overlooks a need for a deferred device, and nothing else.
		return !slices.ContainsFunc(needs, func(n boot.Need) bool { return n.Broken() && n.Verdict != boot.Unstarted })
	}

	// It takes a deferred device's place in the table for the time it starts.
	waived := map[string]bool{}
	for _, need := range needs {
		if need.Verdict == boot.Waived {
			waived[need.Dependent.Owner.Node.Path] = true
		}
	}
	accused := accusedNodes(log)
	return len(accused) > 0 && !slices.ContainsFunc(accused, func(path string) bool { return !waived[path] })
}

func directNeeds(c *call) ([]boot.Need, error) {
	build := initcheck.Open(c.value("elf-file"), cmp.Or(c.value("edt-pickle"), "edt.pickle"))
	defer build.Close()
	sequence, err := boot.Of(build)
	if err != nil {
		return nil, err
	}
	return sequence.DirectNeeds()
}

// accusedNodes returns the node that each of the script's findings starts with.
func accusedNodes(log string) []string {
	var paths []string
	for line := range strings.Lines(log) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == "ERROR:" && strings.HasPrefix(words[1], "/") {
			paths = append(paths, words[1])
		}
	}
	return paths
}
