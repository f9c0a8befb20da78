package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"zpost/apisections"
	"zpost/internal/files/safefile"
	"zpost/internal/firmware"
	"zpost/internal/generate/enum"
	"zpost/internal/read/structtags"
	"zpost/internal/text/prose"
)

type genEnum struct {
	build                        buildFlags
	kernel, header, pickle, tags string
	stub                         bool
}

func newGenEnumCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "enum (--kernel ELF | --stub) --output-header FILE",
		Short: "Write a header that lists the linked devices by class",
		Long: `Write a header, for C and C++, with a count and a loop for each API class, and each device's
pointer, class, index and devicetree node. Code that uses it is compiled against --stub for
the first link, and against the real header for the later ones.`,
		Example: "  zpost gen enum -k build/zephyr/zephyr_pre0.elf -o device_enum.h\n  zpost gen enum --stub -o device_enum.h",
		Args:    cobra.NoArgs,
	}
	g := &genEnum{}
	flags := cmd.Flags()
	flags.StringVarP(&g.kernel, "kernel", "k", "", "the `ELF` of any link, usually zephyr_pre0.elf")
	flags.StringVarP(&g.header, "output-header", "o", "", "the header `file` to write")
	flags.StringVarP(&g.pickle, "edt-pickle", "e", "", "the devicetree `file`, if it is not the edt.pickle beside the image")
	flags.StringP("zephyr-base", "z", "", "accepted and ignored: no Zephyr `directory` is needed")
	flags.BoolVar(&g.stub, "stub", false, "write the header for the first link, which has no devices; reads no image")
	flags.StringVar(&g.tags, "struct-tags", "", "the struct_tags.json `file` that names the classes, if not the one beside the image")
	flags.StringVar(&g.build.config, "config", "", "settings `file` (default: zpost.yaml here, or beside the build)")
	requireFlags(cmd, "output-header")
	cmd.RunE = func(*cobra.Command, []string) error {
		if err := safefile.RefuseOverwrite(g.header, g.kernel, g.pickle, g.tags, g.build.config); err != nil {
			return err
		}
		generate := g.fromImage
		if g.stub {
			generate = g.fromTags
		}
		header, err := generate(c)
		if err != nil {
			return err
		}
		return safefile.Write(g.header, header)
	}
	return cmd
}

func (g *genEnum) fromImage(c *console) ([]byte, error) {
	if g.kernel == "" {
		return nil, errors.New("name the image with --kernel, or ask for the first link's empty header with --stub")
	}
	options := g.build.options()
	options.Pickle, options.StructTags = g.pickle, g.tags
	b, err := firmware.Open(g.kernel, options)
	if err != nil {
		return nil, err
	}
	defer b.Close()
	header, warnings, err := enum.Header(b)
	if err == nil {
		c.warn(append(prose.Errors(b.Warnings()), warnings...)...)
	}
	return header, err
}

func (g *genEnum) fromTags(*console) ([]byte, error) {
	settings, err := g.build.options().LoadSettings()
	if path := cmp.Or(g.kernel, "."); firmware.IsBuild(path) {
		b, err := firmware.Open(path, g.build.options())
		if err != nil {
			return nil, err
		}
		settings = b.Settings
	}
	if err != nil {
		return nil, err
	}
	options := apisections.Options{Types: settings.ClassTypes, Symbols: settings.ClassSymbols}
	if g.tags != "" {
		tags, err := structtags.Read(g.tags)
		if err != nil {
			return nil, err
		}
		options.Tagged = tags.Subsystems()
	}
	return apisections.EnumStub(options)
}
