package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/files/safefile"
	"zpost/internal/steps/gensections"
	"zpost/iterable"
)

func newGenSectionsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sections -i FILE -t TAG -a BYTES -l FILE -c FILE",
		Short: "Write the linker sections of the API classes (gen_iter_sections.py)",
		Long: `Write the linker script and the CMake file that give each tagged struct an iterable section.
It replaces gen_iter_sections.py, and takes its flags.

Zephyr 4.1 to 4.4 expect the flat form, and later trees the nested one. Without --form, it is nested
if a class extends another or --llext-output is given, as only those later trees do either.`,
		Example: "  zpost gen sections -i build/zephyr/misc/generated/struct_tags.json -t __subsystem -a 4 \\\n" +
			"      -l device-api-sections.ld -c device-api-sections.cmake",
		Args: cobra.NoArgs,
	}
	var r gensections.Request
	flags := cmd.Flags()
	flags.StringVarP(&r.Input, "input", "i", "", "the build's struct_tags.json `file`")
	flags.StringVarP(&r.Tag, "tag", "t", "", "the `tag` of the structs, such as __subsystem")
	flags.IntVarP(&r.Alignment, "alignment", "a", 0, "align each entry to these `bytes`: 4, or 8 on a 64-bit target")
	flags.StringVarP(&r.LinkerOutput, "ld-output", "l", "", "the linker script `file` to write")
	flags.StringVarP(&r.CMakeOutput, "cmake-output", "c", "", "the CMake `file` to write")
	flags.StringVarP(&r.ExportsOutput, "llext-output", "e", "", "also write a C `file` that exports the bounds to extensions")
	form := addChoice(cmd, "form", "layout of the sections", "auto", string(iterable.Flat), string(iterable.Nested))
	requireFlags(cmd, "input", "tag", "alignment", "ld-output", "cmake-output")

	cmd.RunE = func(*cobra.Command, []string) error {
		if form.value != "auto" {
			r.Form = iterable.Form(form.value)
		}
		files, warnings, err := gensections.Generate(r)
		if err != nil {
			return err
		}
		c.warn(warnings...)
		return safefile.WriteAll(files...)
	}
	return cmd
}
