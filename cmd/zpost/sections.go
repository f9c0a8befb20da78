package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"zpost/internal/firmware"
	"zpost/internal/text/escape"
	"zpost/internal/text/table"
	"zpost/internal/view"
	"zpost/internal/view/sectionlist"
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
		return build.complete(args, typed, sectionlist.Names)
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		// Where there is a default build, a lone argument that is no path is the name.
		if len(args) == 1 && escape.IsCIdentifier(args[0]) && firmware.IsBuild(firmware.DefaultPath()) {
			if _, err := os.Stat(args[0]); err != nil {
				args = []string{firmware.DefaultPath(), args[0]}
			}
		}
		return build.withBuild(c, pathArgument(args), func(b *firmware.Build) (err error) {
			var list *sectionlist.List
			named := len(args) == 2
			if named {
				list, err = sectionlist.Named(b, args[1])
			} else {
				list, err = sectionlist.Of(b)
			}
			if err != nil {
				return err
			}
			return c.writeSections(format, list, named)
		})
	}
	return cmd
}

func (c *console) writeSections(format *choice, list *sectionlist.List, named bool) error {
	if format.isData() {
		return writeData(c, format, list)
	}
	defer c.note(list.Unknown...)
	switch {
	case format.value != view.Text && named:
		return c.writeTable(format, list.Sections[0].EntryTable())
	case format.value != view.Text:
		return c.writeTable(format, list.Table())
	}
	sections, empty := list.CompactTable(named)
	if err := c.writeTable(format, sections); err != nil {
		return err
	}
	if len(empty) > 0 {
		fmt.Fprintf(c.stdout, "\nEmpty: %s\n", strings.Join(table.Wrap(escape.Terminal(strings.Join(empty, " ")), c.style().Width-7), "\n       "))
	}
	if !named || len(list.Sections[0].Entries) == 0 {
		return nil
	}
	fmt.Fprintln(c.stdout)
	return c.writeTable(format, list.Sections[0].EntryTable())
}
