// Package drivers reads what a driver put into an image for each of its devices:
// where it defined the device, and the config and data objects behind it.
package drivers

import (
	"zpost/internal/files/source"
	"zpost/internal/firmware"
)

// Driver is the driver's side of one device.
type Driver struct {
	// Source is where the device is defined, with the path shortened for people.
	// Without debug information File is at best a base name, Line is 0, and
	// SourceErr says why.
	Source    source.Place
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
	drivers := make([]Driver, len(devices))
	for i := range devices {
		device, d := &devices[i], &drivers[i]
		file, definition := device.FileInSymbols(), device.Definition()
		d.Config, d.Data = objects.at(device.Config, file), objects.at(device.Data, file)
		d.Source, d.SourceErr, d.Compiled = definition.Place, definition.Unknown, definition.Compiled
	}
	return drivers, nil
}
