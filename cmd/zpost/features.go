package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/analysis/features"
	"zpost/internal/firmware"
	"zpost/internal/view"
)

func newFeaturesCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "features [PATH]",
		Short: "List by class what each driver implements",
		Long: `List by class the drivers with their devices and compatibles, and each API operation as
implemented, null, or a stub that only returns an error. Where the build's Zephyr tree is at hand,
also each driver's Kconfig option and the *_HAS_DRIVER and *_SUPPORT_* symbols that it selects.
The Markdown and reStructuredText tables are ready for a board's docs.`,
		Example: "  zpost features build\n  zpost features build --format rst",
		Args:    cobra.MaximumNArgs(1),
	}
	build, format := addBuildFlags(cmd), addTableFormat(cmd, view.RST)
	build.addZephyrBase(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return build.withBuild(c, pathArgument(args), func(b *firmware.Build) error {
			list, err := features.Of(b)
			if err != nil {
				return err
			}
			if format.isData() {
				return writeData(c, format, list)
			}
			if len(list.Classes) == 0 {
				c.note("the image has no devices")
			}
			defer c.note(list.Unknown...)
			switch format.value {
			case view.Text:
				return list.Sheet().WriteText(c.stdout, c.style())
			case view.CSV:
				return c.writeTable(format, list.Table())
			case view.RST:
				return list.DocsTable().WriteRST(c.stdout)
			}
			return c.writeTable(format, list.DocsTable())
		})
	}
	return cmd
}
