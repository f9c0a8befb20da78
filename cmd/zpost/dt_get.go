package main

import (
	"errors"

	"github.com/spf13/cobra"

	"zpost/internal/dt/query"
	"zpost/internal/view/dtreport"
)

func newDTGetCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "get PATH NODE [PROPERTY]",
		Short: "Print a node, or one of its values bare",
		Long: `Print a node, or one of its values bare, with the items of a list on separate lines.

NODE is a path, label, alias, chosen name or ordinal. PROPERTY is a property's name or a path
into it, such as reg/0/address, interrupts/rx/priority or clocks/0/controller.`,
		Example: `  zpost dt get build zephyr,console
  zpost dt get build zephyr,sram reg/0/address --hex
  zpost dt get build zephyr,console parity --default none`,
		Args: cobra.RangeArgs(2, 3),
	}
	build, format := addBuildFlags(cmd), addFormat(cmd)
	fallback := cmd.Flags().String("default", "", "`text` to print if the node lacks PROPERTY")
	hex := cmd.Flags().Bool("hex", false, "print integers in hexadecimal")
	cmd.ValidArgsFunction = build.completeNode
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 2 && cmd.Flags().Changed("default") {
			return usageError(cmd, errors.New("--default needs a PROPERTY"))
		}
		return build.withDevicetree(c, args[0], func(source *dtreport.Source) error {
			n, err := query.FindNode(source.Tree, args[1])
			switch {
			case err != nil:
				return err
			case len(args) == 2 && !format.isData():
				return dtreport.WriteNode(c.stdout, n, *hex)
			case len(args) == 2:
				devices, unknown := joinedDevices(c, source)
				result, err := dtreport.NewNodeResult(n, devices, unknown)
				if err != nil {
					return err
				}
				return writeData(c, format, result)
			}
			value, err := query.Lookup(n, args[2])
			if _, missing := errors.AsType[*query.MissingError](err); missing && cmd.Flags().Changed("default") {
				value = *fallback
			} else if err != nil {
				return err
			}
			if format.isData() {
				return writeData(c, format, dtreport.NewValueResult(n, args[2], value))
			}
			dtreport.WriteValue(c.stdout, value, *hex)
			return nil
		})
	}
	return cmd
}
