package main

import "github.com/spf13/cobra"

func newDiffCommand(*console) *cobra.Command {
	return unbuilt("diff")
}
