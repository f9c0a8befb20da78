package main

import "github.com/spf13/cobra"

func newGenTemplateCommand(*console) *cobra.Command {
	return unbuilt("template")
}
