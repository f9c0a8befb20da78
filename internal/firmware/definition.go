package firmware

import (
	"cmp"
	"os"
	"path"

	"zpost/elfparse"
	"zpost/internal/files/source"
)

// Definition is where the source defines a device or a variable.
type Definition struct {
	// Place is at best a file's base name if Unknown is set.
	Place source.Place
	// Compiled is the C file that was compiled, as the compiler saw it, or "".
	Compiled string
	// Unknown says why the debug information does not tell.
	Unknown error
}

// Definition tells where the macro that defines the device was expanded.
func (d *Device) Definition() Definition {
	definition, _ := d.definition.get(func() (Definition, error) { return d.findDefinition(), nil })
	return definition
}

// findDefinition lets the init entry, which comes from the same expansion, stand
// in where the compiler describes the device only by its declaration in device.h.
func (d *Device) findDefinition() Definition {
	b := d.build
	img, _ := b.Image() // the device is from it
	v, err := img.VariableAt(d.Symbol.Addr)
	if err == nil && v.Location.File != "" && path.Base(v.Location.File) != "device.h" {
		return b.definitionOf(v)
	}
	if d.Init != nil && d.Init.Symbol.Name != "" {
		if entry := b.DefinitionAt(d.Init.Symbol.Addr); entry.Unknown == nil {
			return entry
		}
	}
	if err == nil && v.Unit.File != "" {
		v.Location = elfparse.Location{File: v.Unit.File}
		return b.definitionOf(v)
	}
	file := d.FileInSymbols()
	return Definition{Place: source.Place{File: file, Recorded: file}, Unknown: cmp.Or(err, elfparse.ErrNotDescribed)}
}

// FileInSymbols gives the base name of the device's source by a file-local
// symbol that its definition made, or "".
func (d *Device) FileInSymbols() string {
	symbols := []elfparse.Symbol{d.Symbol}
	if d.Init != nil {
		symbols = append(symbols, d.Init.Symbol)
	}
	img, _ := d.build.Image() // the device is from it
	if state, found := img.SymbolAt(d.State); found && d.State != 0 {
		symbols = append(symbols, state)
	}
	for _, sym := range symbols {
		// After link-time optimisation the table names no file, or a made-up one.
		if ext := path.Ext(sym.File); ext != "" && ext != ".o" && ext != ".obj" {
			return sym.File
		}
	}
	return ""
}

// DefinitionAt tells where the variable at addr is defined. For a device, use [Device.Definition].
func (b *Build) DefinitionAt(addr uint64) Definition {
	img, err := b.Image()
	if err != nil {
		return Definition{Unknown: err}
	}
	v, err := img.VariableAt(addr)
	if err != nil || v.Location.File == "" {
		return Definition{Unknown: cmp.Or(err, elfparse.ErrNotDescribed)}
	}
	return b.definitionOf(v)
}

func (b *Build) definitionOf(v elfparse.Variable) Definition {
	d := Definition{Place: b.Place(v.Location.File, v.Location.Line, v.Unit.Dir), Compiled: v.Location.File}
	// After link-time optimisation the unit is no file of the user's, so it counts only for a header.
	if path.Ext(d.Compiled) == ".h" {
		d.Compiled = cmp.Or(v.Unit.File, d.Compiled)
	}
	return d
}

// Place shortens a path that the build recorded to what the user would type. A
// file below the working directory is relative to that; any other is relative to
// the application, its repository or the west workspace, on whichever machine
// the build was made. buildDir is where the compiler ran, or "".
func (b *Build) Place(file string, line int, buildDir string) source.Place {
	place := source.Place{File: source.Slashed(file), Line: line, Recorded: source.Slashed(file)}
	parent := func(dir string) string { return path.Dir(source.Slashed(dir)) }
	here, _ := b.workingDir.get(os.Getwd) // without it the other roots have to do
	application, zephyr := b.CMakeValue("APPLICATION_SOURCE_DIR"), b.CMakeValue("ZEPHYR_BASE")
	roots := []string{here, application}
	if _, inZephyr := source.Below(zephyr, file); !inZephyr {
		roots = append(roots, parent(application))
	}
	for _, root := range append(roots, parent(zephyr), parent(buildDir), parent(parent(buildDir))) {
		if relative, inside := source.Below(root, file); inside {
			place.File = relative
			break
		}
	}
	return place
}
