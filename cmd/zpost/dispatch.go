package main

import "github.com/spf13/cobra"

func newDispatchCommand(*console) *cobra.Command {
	return unbuilt("dispatch")
}
