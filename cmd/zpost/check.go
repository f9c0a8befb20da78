package main

import "github.com/spf13/cobra"

func newCheckCommand(*console) *cobra.Command {
	return unbuilt("check")
}
