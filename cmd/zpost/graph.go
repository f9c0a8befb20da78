package main

import "github.com/spf13/cobra"

func newGraphCommand(*console) *cobra.Command {
	return unbuilt("graph")
}
