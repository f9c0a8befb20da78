// Package drivers reads what a driver put into an image for each of its devices:
// the config and data objects, the operations, and the power management.
package drivers

import "zpost/internal/firmware"

// Driver is the driver's side of one device.
type Driver struct {
	// Config and Data are nil for a null pointer.
	Config, Data *Object
}

// Of describes the driver of each device, in handle order.
func Of(b *firmware.Build) ([]Driver, error) { return firmware.Once(b, readDrivers) }

func readDrivers(b *firmware.Build) ([]Driver, error) {
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	img, _ := b.Image() // the devices are from it
	objects := newObjectFinder(img, devices)
	drivers := make([]Driver, len(devices))
	for i, d := range devices {
		file := d.FileInSymbols()
		drivers[i] = Driver{objects.at(d.Config, file), objects.at(d.Data, file)}
	}
	return drivers, nil
}

// StoredLabels reads the node labels that CONFIG_DEVICE_DT_METADATA stores: a
// pointer to a count, which that many strings follow. It is nil without them.
func StoredLabels(b *firmware.Build, d *firmware.Device) []string {
	const maxLabels = 256 // that a damaged count may claim
	if d.Metadata == 0 {
		return nil
	}
	img, _ := b.Image() // the device is from it
	list, err := img.Pointer(d.Metadata)
	if err != nil || list == 0 {
		return nil
	}
	count, err := img.Pointer(list)
	if err != nil || count > maxLabels {
		return nil
	}
	labels := make([]string, count)
	for i := range labels {
		text, err := img.Pointer(list + uint64((i+1)*img.WordSize()))
		if err == nil {
			labels[i], err = img.String(text)
		}
		if err != nil {
			return nil
		}
	}
	return labels
}
