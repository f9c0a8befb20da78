package main

import "github.com/spf13/cobra"

func newModuleCommand(*console) *cobra.Command {
	return unbuilt("module")
}
