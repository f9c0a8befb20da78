package main

import "github.com/spf13/cobra"

func newPatchCommand(*console) *cobra.Command {
	return unbuilt("patch")
}
