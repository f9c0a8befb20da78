package main

import (
	"errors"

	"github.com/spf13/cobra"

	"zpost/internal/files/safefile"
	"zpost/internal/firmware"
	"zpost/internal/view"
	"zpost/internal/view/report"
)

func newReportCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report [PATH] --output FILE",
		Short: "Write one HTML page about a build",
		Long: `Write one self-contained HTML page that uses no network: findings, a dependency graph that
highlights a clicked device's chain, a searchable device table, the boot sequence, features,
interrupts and iterable sections. Findings do not change the exit code.`,
		Example: "  zpost report build --output report.html\n  zpost report build --format json",
		Args:    cobra.MaximumNArgs(1),
	}
	build := addBuildFlags(cmd)
	build.addZephyrBase(cmd)
	format := addChoice(cmd, "format", "output format", view.HTML, view.JSON, view.YAML)
	output := cmd.Flags().StringP("output", "o", "", "`file` to write (default: standard output, unless a page would go to a terminal)")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *output == "" && format.value == view.HTML && isTerminal(c.rawStdout) {
			return errors.New("the report is an HTML page; name a file for it, as in --output report.html")
		}
		return build.withBuild(c, pathArgument(args), func(b *firmware.Build) error {
			f := b.Files
			if err := safefile.RefuseOverwrite(*output, f.Image, f.FirstLink, f.Map, f.Pickle, f.Header, f.StructTags, f.DotConfig, f.CMakeCache, build.config); err != nil {
				return err
			}
			r, err := report.Of(b)
			if err != nil {
				return err
			}
			data, err := r.Render(format.value)
			if err != nil {
				return err
			}
			if *output != "" {
				return safefile.Write(*output, data)
			}
			_, err = c.stdout.Write(data)
			return err
		})
	}
	return cmd
}
