package steps

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"zpost/internal/files/textfile"
	"zpost/internal/text/escape"
)

// verify runs the script after zpost's command ended with zpostCode, and
// returns the exit code for the build: 1 for a difference.
func (d *Dispatcher) verify(c *call, zpostCode int) (int, error) {
	outputs := c.outputs()
	if err := setAside(outputs, ".zpost"); err != nil {
		return 0, err
	}
	var log bytes.Buffer
	pythonCode, err := d.python(c.args, &log, &log)
	if err != nil {
		return 0, err
	}

	var difference string
	switch {
	case (zpostCode == 0) != (pythonCode == 0):
		if c.step.excuse != nil {
			if excuse := c.step.excuse(c, zpostCode, pythonCode, log.String()); excuse != "" {
				fmt.Fprintf(d.Stderr, "zpost: verify: zpost and %s agree but for %s\n", c.scriptName(), excuse)
				return zpostCode, nil
			}
		}
		difference = fmt.Sprintf("zpost exits with %d, the script with %d", zpostCode, pythonCode)
	case zpostCode == 0:
		if difference, err = compareOutputs(outputs); err != nil {
			return 0, err
		}
	}
	if difference == "" {
		fmt.Fprintf(d.Stderr, "zpost: verify: zpost and %s agree\n", c.scriptName())
		return zpostCode, removeCopies(outputs, ".zpost", ".python")
	}

	fmt.Fprint(d.Stderr, escape.TerminalLines(textfile.Decode(log.Bytes())))
	fmt.Fprintf(d.Stderr, "zpost: verify: zpost and %s differ: %s\n", c.scriptName(), escape.TerminalLines(difference))
	// With its outputs gone the rule fails again in the next build.
	return 1, setAside(outputs, ".python")
}

// setAside adds suffix to the name of each output that exists.
func setAside(outputs []output, suffix string) error {
	for _, out := range outputs {
		if err := os.Rename(out.path, out.path+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func removeCopies(outputs []output, suffixes ...string) error {
	for _, out := range outputs {
		for _, suffix := range suffixes {
			if err := os.Remove(out.path + suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}

// compareOutputs describes the first difference between the script's outputs
// and zpost's, which are set aside. It returns "" for none.
func compareOutputs(outputs []output) (string, error) {
	for _, out := range outputs {
		ours, err := textfile.Read(out.path + ".zpost")
		if err != nil {
			return "", err
		}
		theirs, err := textfile.Read(out.path)
		if errors.Is(err, fs.ErrNotExist) {
			return "the script does not write " + out.path, nil
		}
		if err != nil {
			return "", err
		}
		if a, b, differ := firstDifference(out.lines(ours), out.lines(theirs)); differ {
			return fmt.Sprintf("compare %[1]s.zpost with %[1]s.python\n  zpost:  %s\n  script: %s", out.path, a, b), nil
		}
	}
	return "", nil
}

func firstDifference(ours, theirs []string) (a, b string, differ bool) {
	line := func(lines []string, i int) string {
		if i < len(lines) {
			return lines[i]
		}
		return "(end of file)"
	}
	for i := range max(len(ours), len(theirs)) {
		if a, b = line(ours, i), line(theirs, i); a != b {
			return a, b, true
		}
	}
	return "", "", false
}
