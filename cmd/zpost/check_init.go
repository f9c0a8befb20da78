package main

import "github.com/spf13/cobra"

func newCheckInitCommand(*console) *cobra.Command {
	return unbuilt("check-init")
}
