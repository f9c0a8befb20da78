package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/firmware"
	"zpost/internal/view"
)

func newCallsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "calls [PATH]",
		Short:   "Show which function calls which, also through pointers",
		Long:    `Sum up the call graph, or write all of it as JSON or DOT.`,
		Example: "  zpost calls build\n  zpost calls build --format json",
		Args:    cobra.MaximumNArgs(1),
	}
	build, format := addBuildFlags(cmd), addFormat(cmd, view.DOT)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return build.print(c, pathArgument(args), format, func(b *firmware.Build) (view.Result, error) { return view.Calls(b) })
	}
	return cmd
}
