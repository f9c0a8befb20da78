//go:build !manuals

package main

import "github.com/spf13/cobra"

// addManualsCommand adds nothing to the shipped program; see manuals.go.
func addManualsCommand(*cobra.Command) {}
