package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"zpost/internal/analysis/kobjects"
	"zpost/internal/firmware"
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
	build, format, flags := addBuildFlags(cmd), addTableFormat(cmd), addKobjectFlags(cmd)
	match := cmd.Flags().String("match", "", "list only objects with this `text` in their symbol, type or file, or at this 0x address")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return build.withBuild(c, pathArgument(args), func(b *firmware.Build) error {
			list, err := flags.list(c, b)
			if err != nil {
				return err
			}
			if *match != "" {
				c.note(list.Keep(*match)...)
			}
			switch {
			case format.isData():
				return writeData(c, format, list)
			case format.value == view.Text:
				return list.WriteText(c.stdout, c.style())
			}
			return c.writeTable(format, list.Table())
		})
	}
	return cmd
}

func (f *kobjectFlags) list(c *console, b *firmware.Build) (*kobjects.List, error) {
	img, err := b.Image()
	if err != nil {
		return nil, err
	}
	if err := kobjects.CheckImage(img); err != nil {
		return nil, err
	}
	script, err := f.script(b)
	if err != nil {
		return nil, err
	}
	if len(f.tagFiles) == 0 {
		if b.Files.StructTags == "" {
			return nil, fmt.Errorf("%s: no misc/generated/struct_tags.json tells its drivers and sockets; "+
				"name the build directory, or that file with --include-subsystem-list", b.Path)
		}
		f.tagFiles = []string{b.Files.StructTags}
	}
	table, err := f.find(img, script)
	if err != nil {
		return nil, err
	}
	if err := script.Check(); err != nil {
		c.warn(err.Error() + "; the build's own table may differ from this list")
	}
	return table.List(func(file, dir string) string { return b.Place(file, 0, dir).File }), nil
}
