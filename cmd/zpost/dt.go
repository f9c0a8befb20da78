package main

import "github.com/spf13/cobra"

func newDevicetreeCommand(*console) *cobra.Command {
	return unbuilt("dt")
}
