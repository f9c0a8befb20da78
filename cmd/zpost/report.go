package main

import "github.com/spf13/cobra"

func newReportCommand(*console) *cobra.Command {
	return unbuilt("report")
}
