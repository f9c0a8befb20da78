package steps

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"
)

// A call is a command line that runs a script which zpost can replace.
type call struct {
	step *step
	args []string // the script's path, then its arguments
	tree string   // the Zephyr tree that holds the script

	// Set by prepare.
	flags   *pflag.FlagSet
	source  string   // the script's statements in pysource's spelling, if the step reads them
	command []string // the zpost command line that does the same
}

// An output is a file that a call writes and the build consumes.
type output struct {
	path    string
	essence func(text string) []string
}

// findCall looks for a replaceable script in a tree's scripts or scripts/build.
func findCall(args []string) (*call, bool) {
	if len(args) == 0 {
		return nil, false
	}
	step := stepOf(filepath.Base(args[0]))
	dir := filepath.Dir(args[0])
	if filepath.Base(dir) == "build" {
		dir = filepath.Dir(dir)
	}
	if step == nil || filepath.Base(dir) != "scripts" || !step.isNeededBy(args[1:]) {
		return nil, false
	}
	return &call{step: step, args: args, tree: filepath.Dir(dir)}, true
}

func (c *call) scriptName() string { return filepath.Base(c.args[0]) }

// prepare works out the zpost command line, or says why there is none.
func (c *call) prepare(trusted []string) error {
	if err := c.parseFlags(); err != nil {
		return err
	}
	extra, err := c.step.adapt(c, trusted)
	c.command = slices.Concat(c.step.command, c.args[1:], extra)
	return err
}

func (c *call) parseFlags() error {
	c.flags = pflag.NewFlagSet(c.scriptName(), pflag.ContinueOnError)
	c.flags.SetOutput(io.Discard)
	for _, f := range c.step.flags {
		if f.isSwitch {
			c.flags.BoolP(f.long, f.short, false, "")
		} else {
			c.flags.StringP(f.long, f.short, "", "")
		}
	}

	var unknown *pflag.NotExistError
	switch err := c.flags.Parse(c.args[1:]); {
	case errors.As(err, &unknown) && unknown.GetSpecifiedShortnames() == "":
		return fmt.Errorf("zpost does not know its flag --%s", unknown.GetSpecifiedName())
	case err != nil:
		return fmt.Errorf("zpost does not know its flags (%w)", err)
	case c.flags.NArg() > 0:
		return fmt.Errorf("zpost does not know its argument %s", c.flags.Arg(0))
	}
	return nil
}

// value returns what the call gives for one of the step's flags.
func (c *call) value(long string) string { return c.flags.Lookup(long).Value.String() }

func (c *call) outputs() []output {
	var outputs []output
	for _, f := range c.step.flags {
		if path := c.value(f.long); f.essence != nil && path != "" {
			outputs = append(outputs, output{path: path, essence: f.essence})
		}
	}
	return outputs
}
