package main

import (
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"zpost/internal/analysis/boot"
	"zpost/internal/files/safefile"
	"zpost/internal/steps/initcheck"
)

type checkInitFlags struct {
	elf, pickle, output       string
	verbose                   int
	initLevels, alwaysSucceed bool
}

func newCheckInitCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check-init",
		Short: "Check the init order as check_init_priorities.py does",
		Long: `Fail if a device starts before one that its node depends on, or depends on a deferred one.
This takes the flags of Zephyr's check_init_priorities.py and reaches its verdicts. It adds the
real priorities and the change that cures each fault. The log goes to standard error.
"zpost check" also follows the dependencies that the script does not see.`,
		Example: "  zpost check-init --elf-file build/zephyr/zephyr.elf\n  zpost check-init --initlevels",
		Args:    cobra.NoArgs,
	}
	var f checkInitFlags
	flags := cmd.Flags()
	flags.StringVarP(&f.elf, "elf-file", "f", filepath.Join("build", "zephyr", "zephyr.elf"), "the linked `image`")
	flags.StringVar(&f.pickle, "edt-pickle", "edt.pickle", "the devicetree `file`, relative to the image's directory")
	flags.StringVarP(&f.output, "output", "o", "", "also write the log to this `file`")
	flags.CountVarP(&f.verbose, "verbose", "v", "also log each dependency that is in order")
	flags.BoolVarP(&f.initLevels, "initlevels", "i", false, "list the init calls of each level, and check nothing")
	flags.BoolVar(&f.alwaysSucceed, "always-succeed", false, "exit with 0 despite findings")
	cmd.RunE = func(*cobra.Command, []string) error { return f.run(c) }
	return cmd
}

func (f *checkInitFlags) run(c *console) error {
	b := initcheck.Open(f.elf, f.pickle)
	defer b.Close()
	if err := safefile.RefuseOverwrite(f.output, f.elf, b.Files.Pickle); err != nil {
		return err
	}
	sequence, err := boot.Of(b)
	if err != nil {
		return err
	}
	var needs []boot.Need
	if f.initLevels {
		_, _ = c.stdout.Write(initcheck.Levels(sequence)) // run reports the error
	} else if needs, err = sequence.DirectNeeds(); err != nil {
		return err
	}
	log := initcheck.Log(f.elf, sequence, needs, f.verbose > 0)
	_, _ = c.stderr.Write(log) // there is nowhere to report a failure
	if f.output != "" {
		if err := safefile.Write(f.output, log); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(needs, boot.Need.Broken) && !f.alwaysSucceed {
		return exitCode(exitFindings)
	}
	return nil
}
