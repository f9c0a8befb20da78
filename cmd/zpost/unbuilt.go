package main

import (
	"errors"

	"github.com/spf13/cobra"
)

// unbuilt reserves the name of a command that does not exist yet.
func unbuilt(name string) *cobra.Command {
	return &cobra.Command{Use: name, Hidden: true, DisableFlagParsing: true, RunE: func(*cobra.Command, []string) error {
		return errors.New("this command is not built yet")
	}}
}
