package main

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
)

// zephyrTree is a flag that names a Zephyr tree, for a build that has moved away from its own.
type zephyrTree struct{ path string }

func (z *zephyrTree) String() string { return z.path }

func (z *zephyrTree) Type() string { return "string" }

func (z *zephyrTree) Set(path string) error {
	if _, err := os.Stat(filepath.Join(path, "Kconfig.zephyr")); err != nil {
		return errors.New("not a Zephyr tree, as it has no Kconfig.zephyr")
	}
	z.path = path
	return nil
}

func (f *buildFlags) addZephyrBase(cmd *cobra.Command) {
	cmd.Flags().Var(&f.zephyrBase, "zephyr-base", "Zephyr tree to read Kconfig from, if not the `directory` that the build names")
}
