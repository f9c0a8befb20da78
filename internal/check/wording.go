package check

import (
	"fmt"

	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
	"zpost/internal/text/prose"
)

// maxListed keeps a message readable. The finding still has every handle.
const maxListed = 12

// These open the reason for a skip, which goes on with what is unknown.
const (
	noDebugInfo = "the image has no debug information to give"
	undescribed = "the debug information does not give"
)

// listed joins words as "a, b and c".
func listed(words []string) string {
	return prose.List(words, "and", maxListed)
}

// ifAny puts text into format, and gives nothing for an empty text.
func ifAny(format, text string) string {
	if text == "" {
		return ""
	}
	return fmt.Sprintf(format, text)
}

// listedDevices names the devices with those handles, which must be valid.
func listedDevices(b *firmware.Build, handles []int) string {
	devices, _ := b.AllDevices() // the handles are theirs
	return listed(convert.Each(handles, func(handle int) string { return devices[handle-1].Title() }))
}

// subjectOf is the device as baselines know it: by its node only where the
// linked device has an ordinal of its own.
func subjectOf(d *firmware.Device, linked elfparse.Device) string {
	if linked.Ordinal == elfparse.NoOrdinal {
		d = &firmware.Device{Device: linked}
	}
	return d.Title()
}
