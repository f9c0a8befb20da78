package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"zpost/devhandles"
	"zpost/internal/files/safefile"
	"zpost/internal/firmware"
	"zpost/internal/text/prose"
)

// handleFlags are the flags of the commands that compute handle arrays.
type handleFlags struct {
	pickle string
	spare  int
	order  *choice
}

func addHandleFlags(cmd *cobra.Command) *handleFlags {
	f := &handleFlags{order: addChoice(cmd, "supported-order", "order of the supported devices", "handle", "ordinal")}
	cmd.Flags().StringVar(&f.pickle, "edt-pickle", "", "the devicetree `file`, if it is not the edt.pickle beside the image")
	cmd.Flags().IntVarP(&f.spare, "num-dynamic-devices", "d", 0, "spare supported slots for each power domain")
	return f
}

func (f *handleFlags) options() devhandles.Options {
	return devhandles.Options{SupportedByOrdinal: f.order.value == "ordinal", SpareSlots: f.spare}
}

type genDeps struct {
	*handleFlags
	kernel, source, graphviz, startSymbol string
	dynamic, verbose                      bool
}

func newGenDepsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "deps --kernel ELF --output-source FILE",
		Short: "Write the handle arrays for the next link (gen_device_deps.py)",
		Long: `Write the C source of every device's required, injected and supported handles, in the dialect
that the image needs. It replaces gen_device_deps.py and gen_handles.py, and takes their flags.`,
		Example: "  zpost gen deps -k build/zephyr/zephyr_pre0.elf -o device_deps.c -g dev_graph.dot",
		Args:    cobra.NoArgs,
	}
	g := &genDeps{handleFlags: addHandleFlags(cmd)}
	flags := cmd.Flags()
	flags.StringVarP(&g.kernel, "kernel", "k", "", "the first link's `ELF`: zephyr_pre0.elf or zephyr_prebuilt.elf")
	flags.StringVarP(&g.source, "output-source", "o", "", "the C `file` to write")
	flags.StringVarP(&g.graphviz, "output-graphviz", "g", "", "also write the dependency graph to this DOT `file`")
	flags.StringVarP(&g.startSymbol, "start-symbol", "s", "", "`symbol` that starts the device list; checked against the image")
	flags.StringP("zephyr-base", "z", "", "accepted and ignored: no Zephyr `directory` is needed")
	flags.BoolVar(&g.dynamic, "dynamic-deps", false, "make the arrays writable")
	flags.BoolVarP(&g.verbose, "verbose", "v", os.Getenv("VERBOSE") != "", "say what was read and written")
	requireFlags(cmd, "kernel", "output-source")
	cmd.RunE = func(*cobra.Command, []string) error { return g.run(c) }
	return cmd
}

func (g *genDeps) run(c *console) error {
	b := firmware.OpenImage(g.kernel, firmware.Options{Pickle: g.pickle})
	defer b.Close()
	options := g.options()
	options.Dynamic = g.dynamic
	result, err := b.FirstLinkHandles(options)
	if err != nil {
		return err
	}
	if err := g.checkStartSymbol(c, b); err != nil {
		return err
	}
	source, err := result.Source()
	if err != nil {
		return err
	}
	outputs := []safefile.File{{Path: g.source, Data: source}}
	if g.graphviz != "" {
		outputs = append(outputs, safefile.File{Path: g.graphviz, Data: result.Graphviz()})
	}
	for _, output := range outputs {
		if err := safefile.RefuseOverwrite(output.Path, g.kernel, b.Files.Pickle, b.Files.Header); err != nil {
			return err
		}
	}
	if err := safefile.WriteAll(outputs...); err != nil {
		return err
	}
	c.warn(result.Warnings...)
	if g.verbose {
		c.note(fmt.Sprintf("%s holds the arrays of the %s in %s", g.source, prose.Count(len(result.Lists), "device"), g.kernel))
	}
	return nil
}

func (g *genDeps) checkStartSymbol(c *console, b *firmware.Build) error {
	img, err := b.Image()
	if err != nil || g.startSymbol == "" {
		return err
	}
	start, err := img.DeviceListStart()
	if err != nil {
		return err
	}
	switch given, found := img.Symbol(g.startSymbol); {
	case !found:
		c.warn(fmt.Sprintf("%s has no symbol %s; its device list starts at %s", g.kernel, g.startSymbol, start.Name))
	case given.Addr != start.Addr:
		return fmt.Errorf("%s: %s is not the start of the device list; pass --start-symbol %s or leave the flag out", g.kernel, g.startSymbol, start.Name)
	}
	return nil
}
