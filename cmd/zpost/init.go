package main

import "github.com/spf13/cobra"

func newInitCommand(*console) *cobra.Command {
	return unbuilt("init")
}
