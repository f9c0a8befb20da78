package main

import "github.com/spf13/cobra"

func newGenSectionsCommand(*console) *cobra.Command {
	return unbuilt("sections")
}
