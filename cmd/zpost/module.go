package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"zpost/zephyr"
)

func newModuleCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:   "module DIR",
		Short: "Write the Zephyr module that puts zpost into a build",
		Long: `Write the Zephyr module into DIR/zephyr, or update the one that is there. Then give DIR to a
build in EXTRA_ZEPHYR_MODULES, or list it in a west manifest with "west-commands:
zephyr/west-commands.yml", which also gives "west zpost".
Run this again after installing a new zpost.`,
		Example: "  zpost module modules/zpost",
		Args:    cobra.ExactArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(_ *cobra.Command, args []string) error {
			dir, err := filepath.Abs(args[0])
			if err != nil {
				return err
			}
			if err := zephyr.WriteModule(args[0]); err != nil {
				return err
			}
			c.note(fmt.Sprintf("the module is ready; build with -DEXTRA_ZEPHYR_MODULES=%s", filepath.ToSlash(dir)))
			return nil
		},
	}
}
