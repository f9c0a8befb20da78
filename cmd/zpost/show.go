package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/firmware"
	"zpost/internal/view/deviceinfo"
)

func newShowCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show PATH DEVICE",
		Short: "Show everything about one device",
		Long: `Show a device's node, driver, init priority, registers, interrupts and power management, what it
requires and supports and through which property, its decoded config, and its API operations.
DEVICE is a name, node path, node label, alias, symbol or handle. "-" means none and "?" unknown.`,
		Example: "  zpost show build zephyr,console\n  zpost show build 1 --disassemble",
		Args:    cobra.ExactArgs(2),
	}
	build, format := addBuildFlags(cmd), addFormat(cmd)
	disassemble := cmd.Flags().Bool("disassemble", false, "print the code of each operation (on Thumb and Xtensa, only of the trivial ones)")
	cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		switch len(args) {
		case 0:
			return nil, cobra.ShellCompDirectiveDefault
		case 1:
			return build.completeDevice(cmd, args, typed)
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return build.withBuild(c, args[0], func(b *firmware.Build) error {
			info, err := deviceinfo.Of(b, args[1], *disassemble)
			if err != nil {
				return err
			}
			if format.isData() {
				return writeData(c, format, info)
			}
			defer c.note(info.Unknown...)
			return info.Sheet().WriteText(c.stdout, c.style())
		})
	}
	return cmd
}
