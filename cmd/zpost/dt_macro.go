package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/view/dtreport"
)

func newDTMacroCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "macro PATH NAME",
		Short: "Decode a generated DT_N_... macro, or list a node's",
		Long: `Give the node, the property and the value of a generated macro, or say which part of its name
does not exist; the exit code is then 1. NAME may be a whole line of a compiler's output.
If NAME is a node, list its macros.`,
		Example: "  zpost dt macro build DT_CHOSEN_zephyr_console_REG_IDX_0_VAL_ADDRESS\n  zpost dt macro build zephyr,console",
		Args:    cobra.ExactArgs(2),
	}
	build, format := addBuildFlags(cmd), addFormat(cmd)
	cmd.ValidArgsFunction = build.completeNode
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return build.withDevicetree(c, args[0], func(source *dtreport.Source) error {
			result, err := source.Macro(args[1])
			if err != nil {
				return err
			}
			if format.isData() {
				err = writeData(c, format, result)
			} else if result.WriteText(c.stdout); result.Macros != nil && !result.FromHeader {
				c.note("without the generated header, only the macros that hold the node's values are listed")
			}
			if err == nil && result.Problem != nil {
				return exitCode(exitFindings)
			}
			return err
		})
	}
	return cmd
}
