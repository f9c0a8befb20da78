package main

import (
	"errors"

	"github.com/spf13/cobra"

	"zpost/internal/analysis/patching"
	"zpost/internal/files/safefile"
	"zpost/internal/firmware"
	"zpost/internal/steps"
	"zpost/internal/text/prose"
	"zpost/internal/view"
)

type patch struct {
	steps.HandleFlags
	format          *choice
	output          string
	inPlace, dryRun bool
}

func newPatchCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "patch ELF (--output FILE | --in-place | --dry-run)",
		Short: "Write the final handle arrays into a linked image",
		Long: `Overwrite the first-pass arrays of a linked image with the final ones, which saves a link.
Nothing moves and no other byte changes. If an array does not fit its slot, nothing is written.

This is for custom links that keep the first-pass arrays and have the real interrupt table.
A stock Zephyr build needs "zpost gen deps" instead.`,
		Example: "  zpost patch build/zephyr/zephyr_pre0.elf --dry-run\n  zpost patch build/zephyr/zephyr_pre0.elf --output patched.elf",
		Args:    cobra.ExactArgs(1),
	}
	p := &patch{format: addTableFormat(cmd)}
	p.Declare(stepFlags(cmd))
	flags := cmd.Flags()
	flags.StringVarP(&p.output, "output", "o", "", "the ELF `file` to write")
	flags.BoolVar(&p.inPlace, "in-place", false, "replace the image itself, atomically")
	flags.BoolVarP(&p.dryRun, "dry-run", "n", false, "show each change and write nothing")
	flags.Lookup("num-dynamic-devices").Usage += " (default: as the image is configured)"
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		switch {
		case p.inPlace && p.output != "":
			return errors.New("--output and --in-place exclude each other; give one of them")
		case p.inPlace:
			p.output = args[0]
		case !p.dryRun && flags.Changed("format") && safefile.IsStandardOutput(p.output):
			return errors.New("the image and the list of changes would both go to standard output; leave out --format, or name a file")
		case p.output == "" && !p.dryRun:
			return errors.New("say where the patched image goes: --output FILE or --in-place, or --dry-run to only show the changes")
		}
		b := firmware.OpenImage(args[0], firmware.Options{Pickle: p.Pickle})
		defer b.Close()
		if !flags.Changed("num-dynamic-devices") {
			p.SpareSlots = b.ImageConfig().Number("CONFIG_PM_DEVICE_POWER_DOMAIN_DYNAMIC_NUM")
		}
		return p.run(c, b, p.dryRun || flags.Changed("format"))
	}
	return cmd
}

func (p *patch) run(c *console, b *firmware.Build, show bool) error {
	result, err := patching.Of(b, p.Options())
	if err != nil {
		return err
	}
	if !p.dryRun {
		b.Close() // Windows cannot replace a file that is open
		if err := safefile.WriteAll(safefile.File{Path: p.output, Data: result.File, Mode: result.Mode}); err != nil {
			return err
		}
	}
	c.warn(prose.Errors(b.Warnings())...)
	if result.PlaceholderInterrupts {
		c.warn(b.Path + " has a placeholder interrupt table, so the patched image will not run: " +
			"it hangs at its first interrupt or sleep; patch a link that has the real table, or use `zpost gen deps`")
	}
	c.warn(result.Warnings...)
	if result.AlreadyFinal {
		c.note(b.Path + " already holds final handles, so nothing changes")
	}
	if view.IsData(p.format.value) || show && !result.AlreadyFinal {
		return c.print(p.format, view.Patch(result))
	}
	return nil
}
