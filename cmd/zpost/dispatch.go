package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/steps"
)

func newDispatchCommand(c *console) *cobra.Command {
	d := &steps.Dispatcher{Steps: steps.All(), Stdin: c.stdin, Stdout: c.rawStdout, Stderr: c.stderr}
	d.Zpost = func(args []string) int { return run(args, c.stdin, c.rawStdout, c.stderr) }
	cmd := &cobra.Command{
		Use:   "dispatch [flags] -- PYTHON [SCRIPT ARG...]",
		Short: "Stand in for Python in a Zephyr build (the module runs this)",
		Long: `Run a Python command line. A script that zpost replaces goes to the matching zpost command, if
zpost knows that version of it and all the flags given. Anything else goes to PYTHON untouched.`,
		Example: "  zpost dispatch --replace deps --verify -- python3 $ZEPHYR_BASE/scripts/build/gen_device_deps.py \\\n" +
			"      -k build/zephyr/zephyr_pre0.elf -o device_deps.c -s _device_list_start",
		Hidden: true, // its flags are between the program and the module of one release
		Args:   cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			d.Python = args[0]
			code, err := d.Run(args[1:])
			if err == nil && code != 0 {
				return exitCode(code)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.SetInterspersed(false)
	flags.StringSliceVar(&d.Replace, "replace", nil, "the `steps` to take, such as deps or init")
	flags.StringSliceVar(&d.Trusted, "trust", nil, "replace the unknown scripts that have these `fingerprints` too")
	flags.BoolVar(&d.Verify, "verify", false, "run the script as well, and exit 1 on a difference that matters")
	flags.BoolVar(&d.Touch, "touch", false, "renew the time of outputs that stay the same, as Make needs")
	return cmd
}
