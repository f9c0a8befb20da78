package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"zpost/internal/analysis/kobjects"
	"zpost/internal/firmware"
	"zpost/internal/steps"
	"zpost/internal/view"
)

func newKobjectsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "kobjects [PATH]",
		Short: "List the kernel objects of a user-mode build, and those left out",
		Long: `List the kernel objects that user threads can be granted, with their types, addresses, symbols and
source lines. Then list those that the kernel will refuse as "not a valid kernel object", with the
reason and the cure.`,
		Example: "  zpost kobjects build\n  zpost kobjects build --match sem",
		Args:    cobra.MaximumNArgs(1),
	}
	build, format, flags := addBuildFlags(cmd), addTableFormat(cmd), &steps.KobjectFlags{}
	flags.Declare(cmd.Flags(), cmd.Flags())
	match := cmd.Flags().String("match", "", "list only objects with this `text` in their symbol, type or file, or at this 0x address")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return build.print(c, pathArgument(args), format, func(b *firmware.Build) (view.Result, error) {
			table, err := findKobjects(c, b, flags)
			if err != nil {
				return nil, err
			}
			list := view.Kobjects(b, table)
			if *match != "" {
				c.note(list.Keep(*match)...)
			}
			return list, nil
		})
	}
	return cmd
}

func findKobjects(c *console, b *firmware.Build, flags *steps.KobjectFlags) (*kobjects.Table, error) {
	script, err := flags.Script(b)
	if err != nil {
		return nil, err
	}
	if len(flags.TagFiles) == 0 {
		if b.Files.StructTags == "" {
			return nil, fmt.Errorf("%s: no misc/generated/struct_tags.json tells its drivers and sockets; "+
				"name the build directory, or that file with --include-subsystem-list", b.Path)
		}
		flags.TagFiles = []string{b.Files.StructTags}
	}
	table, err := script.Find(b, flags.TagFiles)
	if err == nil && script.Doubt() != nil {
		c.warn(script.Doubt().Error() + "; the build's own table may differ from this list")
	}
	return table, err
}
