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

func addZephyrBase(cmd *cobra.Command) *zephyrTree {
	z := &zephyrTree{}
	cmd.Flags().Var(z, "zephyr-base", "Zephyr tree to read Kconfig from, if not the `directory` that the build names")
	return z
}
