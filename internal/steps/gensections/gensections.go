// Package gensections turns a build's list of tagged structs into the files of
// `zpost gen sections`.
package gensections

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"zpost/internal/files/safefile"
	"zpost/internal/firmware"
	"zpost/internal/read/structtags"
	"zpost/iterable"
)

// Request names the input and the outputs.
type Request struct {
	Input     string // a struct_tags.json
	Tag       string
	Alignment int
	Form      iterable.Form // empty to tell it from the rest

	LinkerOutput, CMakeOutput string
	ExportsOutput             string // may be empty
}

// Generate returns the files to write, and warnings about the input.
func Generate(r Request) (files []safefile.File, warnings []string, err error) {
	declarations, err := readDeclarations(r.Input, r.Tag)
	if err != nil {
		return nil, nil, err
	}
	for _, output := range []string{r.LinkerOutput, r.CMakeOutput, r.ExportsOutput} {
		if err := safefile.RefuseOverwrite(output, r.Input); err != nil {
			return nil, nil, err
		}
	}
	for _, path := range []string{r.Input, r.LinkerOutput} {
		if err := requirePointerAlignment(path, r.Alignment); err != nil {
			return nil, nil, err
		}
	}

	child := slices.IndexFunc(declarations, func(d iterable.Declaration) bool { return d.Extends != "" })
	switch {
	case r.Form == "" && (child >= 0 || r.ExportsOutput != ""):
		r.Form = iterable.Nested
	case r.Form == "":
		r.Form = iterable.Flat
	case r.Form == iterable.Flat && child >= 0:
		warnings = append(warnings, fmt.Sprintf("%s: in the flat form %s will not count as %s; use --form nested",
			r.Input, declarations[child].Name, declarations[child].Extends))
	}
	plan, err := iterable.NewPlan(declarations, r.Form, r.Alignment)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", r.Input, err)
	}

	files = []safefile.File{{Path: r.LinkerOutput, Data: plan.LinkerScript()}, {Path: r.CMakeOutput, Data: plan.CMake()}}
	if r.ExportsOutput != "" {
		exports, err := plan.ExtensionExports()
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w; use --form nested", r.ExportsOutput, err)
		}
		files = append(files, safefile.File{Path: r.ExportsOutput, Data: exports})
	}
	return files, append(warnings, repeatWarnings(r.Input, declarations)...), nil
}

func readDeclarations(path, tag string) ([]iterable.Declaration, error) {
	tags, err := structtags.Read(path)
	if err != nil {
		return nil, err
	}
	structs, found := tags[tag]
	if !found {
		return nil, fmt.Errorf("%s has no tag %q; give --tag one of %q", path, tag, slices.Sorted(maps.Keys(tags)))
	}
	declarations := make([]iterable.Declaration, len(structs))
	for i, s := range structs {
		declarations[i] = iterable.Declaration(s)
	}
	return declarations, nil
}

// requirePointerAlignment refuses to force a 64-bit target's structs to 4 bytes.
// Only a file that lies where its build keeps it tells the target.
func requirePointerAlignment(path string, alignment int) error {
	const pointerSize = 8
	if alignment >= pointerSize {
		return nil
	}
	build := firmware.OpenImage(filepath.Join(filepath.Dir(path), "..", "..", "zephyr.elf"), firmware.Options{})
	defer build.Close()
	if options, err := build.DotConfig(); err == nil && options.Text("CONFIG_64BIT") == "y" {
		return fmt.Errorf("%s is for a 64-bit target, whose pointers an alignment of %d would misalign; pass --alignment %d",
			path, alignment, pointerSize)
	}
	return nil
}

// repeatWarnings names the structs that are laid out twice. The linker keeps a
// symbol's last value, so their bounds are those of the second, empty list.
func repeatWarnings(input string, declarations []iterable.Declaration) []string {
	var warnings []string
	count := make(map[iterable.Declaration]int, len(declarations))
	for _, d := range declarations {
		if count[d]++; count[d] == 2 {
			warnings = append(warnings, fmt.Sprintf("%s lists %s more than once, which leaves its bounds empty; "+
				"tag it in one place only, and not in a comment", input, d.Name))
		}
	}
	return warnings
}
