package main

import "github.com/spf13/cobra"

func newFeaturesCommand(*console) *cobra.Command {
	return unbuilt("features")
}
