package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/firmware"
	"zpost/internal/view"
)

func newGraphCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "graph [PATH]",
		Short: "Draw which devices need which",
		Long: `Draw the dependency graph. As text it is a tree with each device above those that need it.
--requires follows it to all that must be up before a device, and --supports to all that
depend on one, such as what loses power with a regulator, and to the code that uses those.`,
		Example: "  zpost graph build\n  zpost graph build --requires uart0\n  zpost graph build --format dot > devices.dot",
		Args:    cobra.MaximumNArgs(1),
	}
	build, format := addBuildFlags(cmd), addFormat(cmd, view.Tree, view.DOT, view.Mermaid)
	requires := cmd.Flags().String("requires", "", "show only this `device` and all that it needs")
	supports := cmd.Flags().String("supports", "", "show only this `device` and all that need it")
	for _, name := range []string{"requires", "supports"} {
		_ = cmd.RegisterFlagCompletionFunc(name, build.completeDevice) // the flag exists
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return build.print(c, pathArgument(args), format, func(b *firmware.Build) (view.Result, error) {
			g, err := view.Graph(b, *requires, *supports)
			if err == nil && format.value != view.DOT && format.value != view.Mermaid {
				g.AddUsers(b)
			}
			return g, err
		})
	}
	return cmd
}
