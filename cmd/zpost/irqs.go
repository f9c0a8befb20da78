package main

import "github.com/spf13/cobra"

func newIRQsCommand(*console) *cobra.Command {
	return unbuilt("irqs")
}
