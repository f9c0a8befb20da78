package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"

	"zpost/internal/analysis/explain"
	"zpost/internal/files/textfile"
	"zpost/internal/firmware"
	"zpost/internal/read/buildlog"
	"zpost/internal/view"
)

func newExplainCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain [PATH] [SYMBOL|ORDINAL ...]",
		Short: "Explain an undefined reference to __device_dts_ord_N",
		Long: `Give the node behind a __device_dts_ord_N symbol, why it has no device, and the overlay lines or
Kconfig options that cure it. With no symbol, read a log of GCC, clang, GNU ld or lld from standard
input. The link need not have succeeded. In a sysbuild, each error goes to the image that the log
names, or else to every image.`,
		Example: "  zpost explain build 12\n  west build 2>&1 | zpost explain build",
		Args:    cobra.ArbitraryArgs,
	}
	build, format := addBuildFlags(cmd), addFormat(cmd)
	build.addZephyrBase(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		// The log comes first: in a pipe, the build directory is complete only at its end.
		path, problems, err := readProblems(c, args)
		if err != nil {
			return err
		}
		builds, err := firmware.OpenAll(path, build.options())
		if err != nil {
			return err
		}
		for _, b := range builds {
			defer b.Close()
		}
		result, err := view.Explain(builds, problems)
		if err != nil {
			return err
		}
		return c.print(format, result)
	}
	return cmd
}

// readProblems takes the symbols from the arguments after PATH, or else from
// standard input. A first argument that is a symbol and no file leaves PATH out.
func readProblems(c *console, args []string) (path string, problems []*buildlog.Problem, err error) {
	path = pathArgument(args)
	if len(args) > 0 {
		_, notSymbol := explain.ParseArgument(path)
		if _, noFile := os.Stat(path); notSymbol == nil && noFile != nil {
			path = firmware.DefaultPath()
		} else {
			args = args[1:]
		}
	}
	for _, arg := range args {
		found, err := explain.ParseArgument(arg)
		if err != nil {
			return "", nil, err
		}
		problems = append(problems, found...)
	}
	if len(args) > 0 {
		return path, problems, nil
	}
	if file, ok := c.stdin.(io.Writer); ok && isTerminal(file) {
		c.note("reading a build log from the terminal; paste it, then press Ctrl-D (Ctrl-Z on Windows)")
	}
	log, err := textfile.ReadFrom("standard input", c.stdin)
	if err != nil {
		return "", nil, err
	}
	problems, err = buildlog.Read(log)
	return path, problems, err
}
