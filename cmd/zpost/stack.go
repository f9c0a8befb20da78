package main

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"zpost/internal/firmware"
	"zpost/internal/view"
)

func newStackCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "stack [PATH] [THREAD]",
		Short: "Show the worst case of each thread's stack",
		Long: `List each stack with its usable size and the most that code and interrupts can put on it, and name
a size for one that is too small or far too large. "at least" marks a bound that a recursion, a
variable-length array or an unresolved call leaves incomplete; zpost.yaml can complete it.

With a THREAD, show its deepest path frame by frame. THREAD is a name from the list, an entry
function or the symbol of a stack.`,
		Example: "  zpost stack build\n  zpost stack build main\n  zpost stack build --format json",
		Args:    cobra.MaximumNArgs(2),
	}
	build, format := addBuildFlags(cmd), addTableFormat(cmd)
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) != 1 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return build.complete(args, typed, view.StackNames)
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 1 && !strings.ContainsAny(args[0], `/\`) && filepath.Ext(args[0]) != ".elf" {
			args = withDefaultPath(args[0])
		}
		var thread string
		if len(args) == 2 {
			thread = args[1]
		}
		return build.print(c, pathArgument(args), format, func(b *firmware.Build) (view.Result, error) { return view.Stacks(b, thread) })
	}
	return cmd
}
