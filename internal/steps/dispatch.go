package steps

import (
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"zpost/internal/text/escape"
)

// Dispatcher routes the Python command lines of one build.
type Dispatcher struct {
	Steps   []*Step
	Python  string   // the real interpreter
	Replace []string // the names of the steps that zpost takes
	Trusted []string // fingerprints of scripts that the user vouches for
	Verify  bool     // run the script as well, and fail on a difference that matters
	Touch   bool     // renew the time of unchanged outputs, without which Make reruns a rule for ever

	// Zpost runs a zpost command line and returns its exit code.
	Zpost func(args []string) int

	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Run does what the interpreter would with args, and returns the exit code.
// An error is the dispatcher's own.
func (d *Dispatcher) Run(args []string) (int, error) {
	c := findCall(d.Steps, args)
	if c == nil || !slices.Contains(d.Replace, c.step.Name) {
		return d.python(args, d.Stdout, d.Stderr)
	}
	if err := c.prepare(d.Trusted); err != nil {
		fmt.Fprintf(d.Stderr, "zpost: Python runs %s: %s\n", c.scriptName(), escape.Terminal(err.Error()))
		return d.python(args, d.Stdout, d.Stderr)
	}

	code := d.Zpost(c.command)
	switch {
	case d.Verify:
		return d.verify(c, code)
	case code == 0 && d.Touch:
		return 0, c.eachOutput(func(path string) error { return os.Chtimes(path, time.Now(), time.Now()) })
	}
	return code, nil
}
