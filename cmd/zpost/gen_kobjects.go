package main

import (
	"cmp"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"zpost/elfparse"
	"zpost/internal/analysis/kobjects"
	"zpost/internal/files/safefile"
	"zpost/internal/firmware"
	"zpost/internal/read/structtags"
)

// kobjectFlags are the flags of the commands that find kernel objects.
type kobjectFlags struct {
	zephyrBase string
	tagFiles   []string
}

func addKobjectFlags(cmd *cobra.Command) *kobjectFlags {
	f := &kobjectFlags{}
	cmd.Flags().StringVarP(&f.zephyrBase, "zephyr-base", "z", "",
		"the Zephyr `directory` that lists the object types (default $ZEPHYR_BASE, else the build's)")
	cmd.Flags().StringArrayVarP(&f.tagFiles, "include-subsystem-list", "i", nil,
		"a struct_tags.json `file` that names driver API and socket structs; may be repeated")
	return f
}

func (f *kobjectFlags) script(b *firmware.Build) (*kobjects.Script, error) {
	base := cmp.Or(f.zephyrBase, os.Getenv("ZEPHYR_BASE"))
	if base == "" {
		base = b.ZephyrBase()
	}
	if base == "" {
		return nil, fmt.Errorf("%s: the types of kernel objects are listed in the Zephyr tree that built it; "+
			"name that with --zephyr-base or $ZEPHYR_BASE", b.Path)
	}
	return kobjects.ReadScript(base)
}

func (f *kobjectFlags) find(img *elfparse.Image, script *kobjects.Script) (*kobjects.Table, error) {
	tags := make([]structtags.Tags, len(f.tagFiles))
	for i, path := range f.tagFiles {
		var err error
		if tags[i], err = structtags.Read(path); err != nil {
			return nil, err
		}
	}
	return kobjects.Find(img, script, tags)
}

type genKobjects struct {
	*kobjectFlags
	kernel, output string
	force, verbose bool
}

func newGenKobjectsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "kobjects --kernel ELF --gperf-output FILE",
		Short: "Write the kernel object table of a user-mode build (gen_kobject_list.py)",
		Long: `Write gperf's input for the table of kernel objects. It replaces the step of gen_kobject_list.py
that reads an ELF, and takes that step's flags. The object types are read from the tree's own
script. If that works differently from every release that zpost knows, nothing is written.`,
		Example: "  zpost gen kobjects -k build/zephyr/zephyr_pre1.elf -g kobject_hash.gperf \\\n" +
			"      -i build/zephyr/misc/generated/struct_tags.json",
		Args: cobra.NoArgs,
	}
	g := &genKobjects{kobjectFlags: addKobjectFlags(cmd)}
	flags := cmd.Flags()
	flags.StringVarP(&g.kernel, "kernel", "k", "", "the `ELF` of an intermediate link")
	flags.StringVarP(&g.output, "gperf-output", "g", "", "the `file` to write")
	flags.BoolVar(&g.force, "force", false, "write the table even if zpost cannot be sure to match the tree's script")
	flags.BoolVarP(&g.verbose, "verbose", "v", os.Getenv("VERBOSE") != "", "name each object that is left out, and why")
	requireFlags(cmd, "kernel", "gperf-output")
	cmd.RunE = func(*cobra.Command, []string) error { return g.run(c) }
	return cmd
}

func (g *genKobjects) run(c *console) error {
	if err := safefile.RefuseOverwrite(g.output, append([]string{g.kernel}, g.tagFiles...)...); err != nil {
		return err
	}
	b := firmware.OpenImage(g.kernel, firmware.Options{})
	defer b.Close()
	img, err := b.Image()
	if err != nil {
		return err
	}
	script, err := g.script(b)
	if err != nil {
		return err
	}
	if err := script.Check(); err != nil && g.force {
		c.warn(err.Error())
	} else if err != nil {
		return fmt.Errorf("%w; run the script itself, or pass --force", err)
	}
	table, err := g.find(img, script)
	if err != nil {
		return err
	}
	gperf, err := table.Gperf()
	if err != nil {
		return err
	}
	if err := safefile.Write(g.output, gperf); err != nil {
		return err
	}
	if g.verbose {
		for _, o := range table.LeftOut {
			c.note(fmt.Sprintf("left out struct %s %s at %#x: %s", o.Struct, o.Name, o.Addr, o.Reason))
		}
		c.note(fmt.Sprintf("%s holds the %d kernel objects in %s", g.output, len(table.Objects), g.kernel))
	}
	return nil
}
