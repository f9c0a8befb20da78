package main

import "github.com/spf13/cobra"

func newKobjectsCommand(*console) *cobra.Command {
	return unbuilt("kobjects")
}
