package drivers

import (
	"path"
	"strings"

	"zpost/internal/files/source"
	"zpost/internal/firmware"
)

// Header is the file that declares the type of a device's API struct.
type Header struct {
	// Place is empty if the debug information does not tell.
	Place source.Place
	// OfZephyr is set if it lies with Zephyr's own headers, and not in a module's copy of their layout.
	OfZephyr bool
}

// HeaderOf finds the header of a device's API struct.
func HeaderOf(b *firmware.Build, d *firmware.Device) Header {
	file, deviceHeader := fileOfTypeAt(b, d.API), fileOfTypeAt(b, d.Symbol.Addr)
	if file == "" {
		return Header{}
	}
	_, beside := source.Below(path.Dir(deviceHeader), file)
	return Header{b.Place(file, 0, ""), beside && strings.HasSuffix(deviceHeader, "include/zephyr/device.h")}
}

// fileOfTypeAt is where the struct type of the variable at addr is declared, or "".
func fileOfTypeAt(b *firmware.Build, addr uint64) string {
	img, _ := b.Image()                // the address is from it
	info, _ := img.Internals().Debug() // without it the file is unknown
	variable, _ := info.VariableAt(addr)
	return source.Slashed(variable.Type.File())
}
