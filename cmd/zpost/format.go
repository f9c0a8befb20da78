package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"zpost/internal/view"
)

// choice is a flag that takes one of a few words. The first is the default.
type choice struct {
	value   string
	allowed []string
}

func (c *choice) String() string { return c.value }

func (c *choice) Type() string { return "string" }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.allowed, value) {
		return fmt.Errorf("choose from %s", strings.Join(c.allowed, ", "))
	}
	c.value = value
	return nil
}

func addChoice(cmd *cobra.Command, name, usage string, allowed ...string) *choice {
	c := &choice{value: allowed[0], allowed: allowed}
	cmd.Flags().Var(c, name, usage+": "+strings.Join(allowed, ", "))
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(allowed, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	return c
}

// addFormat adds --format with text, JSON and YAML, and any further formats.
func addFormat(cmd *cobra.Command, further ...string) *choice {
	return addChoice(cmd, "format", "output format", append([]string{view.Text, view.JSON, view.YAML}, further...)...)
}

// addTableFormat is addFormat for a command whose result is a table.
func addTableFormat(cmd *cobra.Command, further ...string) *choice {
	return addFormat(cmd, append([]string{view.CSV, view.Markdown}, further...)...)
}
