package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/firmware"
	"zpost/internal/text/escape"
	"zpost/internal/view"
)

func newSectionsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sections [PATH] [NAME]",
		Short: "List the iterable sections and what they cost",
		Long: `List each iterable section with its bounds, the size and count of its elements, and the bytes
that it takes up in ROM and in RAM. With a NAME, list that section's entries.`,
		Example: "  zpost sections build\n  zpost sections build device",
		Args:    cobra.MaximumNArgs(2),
	}
	build, format := addBuildFlags(cmd), addTableFormat(cmd)
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) != 1 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return build.complete(args, typed, view.SectionNames)
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 1 && escape.IsCIdentifier(args[0]) {
			args = withDefaultPath(args[0])
		}
		return build.print(c, pathArgument(args), format, func(b *firmware.Build) (view.Result, error) {
			if len(args) == 2 {
				return view.Section(b, args[1])
			}
			return view.Sections(b)
		})
	}
	return cmd
}
