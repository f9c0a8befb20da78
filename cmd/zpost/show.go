package main

import "github.com/spf13/cobra"

func newShowCommand(*console) *cobra.Command {
	return unbuilt("show")
}
