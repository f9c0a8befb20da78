package main

import "github.com/spf13/cobra"

func newGenEnumCommand(*console) *cobra.Command {
	return unbuilt("enum")
}
