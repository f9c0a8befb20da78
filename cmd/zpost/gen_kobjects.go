package main

import "github.com/spf13/cobra"

func newGenKobjectsCommand(*console) *cobra.Command {
	return unbuilt("kobjects")
}
