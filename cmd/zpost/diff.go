package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/analysis/diff"
	"zpost/internal/firmware"
	"zpost/internal/view"
)

func newDiffCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Compare the devices and boot sequences of two builds",
		Long: `List the devices and SYS_INIT entries that were added or removed, and each change of class, driver,
dependencies, init order and size. Devices are matched by node path, so shifted ordinals and
handles are no change. The exit code is 1 if there is a difference.`,
		Example: "  zpost diff build-main build\n  zpost diff build-main build --format markdown",
		Args:    cobra.ExactArgs(2),
	}
	build, format := addBuildFlags(cmd), addTableFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return build.withBuild(c, args[0], func(oldBuild *firmware.Build) error {
			return build.withBuild(c, args[1], func(newBuild *firmware.Build) error {
				d, err := diff.Of(oldBuild, newBuild)
				if err != nil {
					return err
				}
				result := view.Diff(d)
				if format.value == view.Markdown { // the comment holds the notes
					err = view.Write(c.stdout, result, format.value, c.style())
				} else {
					err = c.print(format, result)
				}
				if err != nil || !d.Different() {
					return err
				}
				return exitCode(exitFindings)
			})
		})
	}
	return cmd
}
