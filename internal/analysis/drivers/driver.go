// Package drivers reads what a driver put into an image for each of its devices:
// where it defined the device, and the config and data objects behind it.
package drivers

import (
	"cmp"
	"path"

	"zpost/elfparse"
	"zpost/internal/firmware"
)

// Driver is the driver's side of one device.
type Driver struct {
	// Source is where the device is defined, with the path shortened for people.
	// Without debug information File is at best a base name, Line is 0, and
	// SourceErr says why.
	Source    elfparse.Location
	SourceErr error
	// Compiled is the file that was compiled, as the compiler saw it, or "".
	Compiled string
	// Config and Data are nil for a null pointer.
	Config, Data *Object
}

// Of describes the driver of each device, in handle order.
func Of(b *firmware.Build) ([]Driver, error) {
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	img, err := b.Image()
	if err != nil {
		return nil, err
	}
	objects := newObjectFinder(img, devices)
	shortened := map[string]string{}
	drivers := make([]Driver, len(devices))
	for i := range devices {
		device, d := &devices[i], &drivers[i]
		file := fileInSymbols(img, device)
		d.Config, d.Data = objects.at(device.Config, file), objects.at(device.Data, file)
		location, unit, err := definition(img, device)
		if err != nil {
			d.Source.File, d.SourceErr = file, err
			continue
		}
		if _, seen := shortened[location.File]; !seen {
			shortened[location.File] = b.SourcePath(location.File, unit.Dir)
		}
		d.Source = elfparse.Location{File: shortened[location.File], Line: location.Line}
		// Link-time optimisation and shared headers make the two differ.
		if d.Compiled = location.File; path.Ext(location.File) == ".h" {
			d.Compiled = cmp.Or(unit.File, location.File)
		}
	}
	return drivers, nil
}

// definition finds where the macro that defines the device was expanded. The
// init entry comes from the same expansion, and stands in where the compiler
// describes the device only by its declaration in Zephyr's device.h.
func definition(img *elfparse.Image, d *firmware.Device) (elfparse.Location, elfparse.Unit, error) {
	v, err := img.VariableAt(d.Symbol.Addr)
	if err == nil && v.Location.File != "" && path.Base(v.Location.File) != "device.h" {
		return v.Location, v.Unit, nil
	}
	if d.Init != nil && d.Init.Symbol.Name != "" {
		if entry, err := img.VariableAt(d.Init.Symbol.Addr); err == nil && entry.Location.File != "" {
			return entry.Location, entry.Unit, nil
		}
	}
	if err == nil && v.Unit.File == "" {
		err = elfparse.ErrNotDescribed
	}
	return elfparse.Location{File: v.Unit.File}, v.Unit, err
}

// fileInSymbols names the source by a file-local symbol that the device's
// definition made. Such a name has no directory.
func fileInSymbols(img *elfparse.Image, d *firmware.Device) string {
	symbols := []elfparse.Symbol{d.Symbol}
	if d.Init != nil {
		symbols = append(symbols, d.Init.Symbol)
	}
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
