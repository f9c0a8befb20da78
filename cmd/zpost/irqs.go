package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/firmware"
	"zpost/internal/view"
)

func newIRQsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "irqs [PATH]",
		Short: "List the interrupts with their handlers and devices",
		Long: `List each connected interrupt with its handler, its device, and the name and priority that the
node gives it. "11>3" is line 3 of the controller on line 11. An interrupt that a device's node
declares is "(not served)" if nothing handles it, and "?" if that is settled only at run time.`,
		Example: "  zpost irqs build\n  zpost irqs build --format json",
		Args:    cobra.MaximumNArgs(1),
	}
	build, format := addBuildFlags(cmd), addTableFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return build.print(c, pathArgument(args), format, func(b *firmware.Build) (view.Result, error) { return view.IRQs(b) })
	}
	return cmd
}
