package main

import "github.com/spf13/cobra"

func newSectionsCommand(*console) *cobra.Command {
	return unbuilt("sections")
}
