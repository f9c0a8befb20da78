package main

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"zpost/internal/firmware"
	"zpost/internal/view"
)

// callsQuestion is what the user asks of the call graph.
type callsQuestion struct {
	function, from, to string
	depth              int
	unresolved         bool
}

func newCallsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "calls [PATH] [FUNCTION]",
		Short: "Show which function calls which, also through pointers",
		Long: `Show a function's callers and callees with their source lines, and the init entries, threads, work
handlers, timers and interrupts that can reach it. "may call" marks a call through a pointer whose
target is not certain. FUNCTION is a name in the source, a symbol, FILE:NAME or an address.

Without a FUNCTION the text sums the graph up, and JSON, YAML and DOT hold all of it. With --from
and --to, the exit code is 1 if no chain of calls is known.`,
		Example: "  zpost calls build\n  zpost calls build app_main --depth 3\n  zpost calls build --from app_main --to console_put\n" +
			"  zpost calls build --unresolved\n  zpost calls build --format dot > calls.dot",
		Args: cobra.MaximumNArgs(2),
	}
	build, format := addBuildFlags(cmd), addFormat(cmd, view.DOT)
	var q callsQuestion
	cmd.Flags().IntVar(&q.depth, "depth", 2, "follow FUNCTION's callers and callees for this many `calls`")
	cmd.Flags().StringVar(&q.from, "from", "", "show a shortest chain of calls from this `function`")
	cmd.Flags().StringVar(&q.to, "to", "", "the `function` that the chain ends in")
	cmd.Flags().BoolVar(&q.unresolved, "unresolved", false, "list the calls whose targets are not known")
	complete := func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		return build.complete(args, typed, view.FunctionNames)
	}
	for _, name := range []string{"from", "to"} {
		_ = cmd.RegisterFlagCompletionFunc(name, complete) // the flag exists
	}
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) != 1 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return complete(cmd, args, typed)
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		// A function's name has a slash only in the file before its colon.
		if len(args) == 1 && (!strings.ContainsAny(args[0], `/\`) && filepath.Ext(args[0]) != ".elf" || strings.LastIndexByte(args[0], ':') > 1) {
			args = withDefaultPath(args[0])
		}
		if len(args) == 2 {
			q.function = args[1]
		}
		if err := q.validate(cmd.Flags().Changed("depth")); err != nil {
			return err
		}
		return build.withBuild(c, pathArgument(args), func(b *firmware.Build) error {
			result, err := q.answer(b)
			if err != nil {
				return err
			}
			if err := c.print(format, result); err != nil {
				return err
			}
			if chain, isChain := result.(*view.CallChain); isChain && chain.Chain == nil {
				return exitCode(exitFindings)
			}
			return nil
		})
	}
	return cmd
}

func (q *callsQuestion) validate(hasDepth bool) error {
	switch {
	case (q.from == "") != (q.to == ""):
		return errors.New("a chain has two ends; give both --from and --to")
	case q.function != "" && (q.from != "" || q.unresolved), q.from != "" && q.unresolved:
		return errors.New("FUNCTION, --from and --unresolved ask different questions; give one of them")
	case hasDepth && q.function == "":
		return errors.New("--depth is for the trees of one function; name a FUNCTION")
	case q.depth < 1:
		return errors.New("--depth counts calls; give 1 or more")
	}
	return nil
}

func (q *callsQuestion) answer(b *firmware.Build) (view.Result, error) {
	switch {
	case q.function != "":
		return view.CallsOf(b, q.function, q.depth)
	case q.from != "":
		return view.Chain(b, q.from, q.to)
	case q.unresolved:
		return view.Unresolved(b)
	}
	return view.Calls(b)
}
