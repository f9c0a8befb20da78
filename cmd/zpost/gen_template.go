package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"zpost/internal/analysis/dtsource"
	"zpost/internal/dt"
	"zpost/internal/files/safefile"
	"zpost/internal/generate/templates"
	"zpost/internal/text/escape"
)

func newGenTemplateCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "template PATH TEMPLATE",
		Short: "Generate any file from a template over the devicetree",
		Long: `Run a Go text/template over the devicetree, the devices, Kconfig options and CMake cache variables.
PATH may also be an export. A missing value is an error, and nothing is then written. For example:

  {{range instances "gpio-leds"}}{{range .Children -}}
  #define {{.Name | ident | upper}}_PIN {{.Get "gpios/0/pin"}}
  {{end}}{{end}}`,
		Example: "  zpost gen template build pins.md.tmpl --output pins.md --depfile pins.md.d",
		Args:    cobra.ExactArgs(2),
	}
	build := addBuildFlags(cmd)
	output := cmd.Flags().StringP("output", "o", "", "`file` to write, in place of standard output")
	depfile := cmd.Flags().String("depfile", "", "also write a Make rule that lists every input to this `file`")
	noImage := cmd.Flags().Bool("no-image", false, "refuse to read the image, for output that is compiled into it")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *depfile != "" && (*output == "" || *output == safefile.StandardOutput) {
			return usageError(cmd, errors.New("--depfile needs --output with a file's name"))
		}
		return build.withDevicetree(c, args[0], func(source *dtsource.Source) error {
			if *noImage {
				source.Devices = func() ([]dt.Device, error) {
					return nil, errors.New("devices are not known before the link; use instances, or generate this file after it (POST_LINK in CMake)")
				}
			}
			result, err := templates.Render(args[1], source)
			for _, warning := range result.Warnings {
				fmt.Fprintln(c.stderr, escape.Terminal(warning)) // as compilers print them, for editors
			}
			if err != nil {
				return err
			}
			if *output == "" {
				fmt.Fprint(c.stdout, result.Text)
				return nil
			}
			files, err := result.Outputs(*output, *depfile, source.Inputs())
			if err != nil {
				return err
			}
			return safefile.WriteAll(files...)
		})
	}
	return cmd
}
