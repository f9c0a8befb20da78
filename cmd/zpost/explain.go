package main

import "github.com/spf13/cobra"

func newExplainCommand(*console) *cobra.Command {
	return unbuilt("explain")
}
