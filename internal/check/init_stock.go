package check

import (
	"slices"

	"zpost/internal/analysis/boot"
	"zpost/internal/firmware"
)

// isStockOrder reports a fault between the SDK's own drivers, in a Zephyr that
// did not check the order yet. Stock boards of that time have such, and work.
func isStockOrder(b *firmware.Build, s *boot.Sequence, fault *boot.Fault) bool {
	first := fault.Needs[0]
	if first.Dependency == nil || !predatesInitCheck(b, s, first.Dependent) {
		return false
	}
	return !slices.ContainsFunc(append(slices.Clone(fault.Dependents()), first.Dependency), func(step *boot.Step) bool {
		return !b.InSDK(placeOfDevice(step.Owner))
	})
}

// predatesInitCheck goes by what came about the time that the check became the
// default, in 3.5: a device list that is an iterable section, and ties broken by ordinals.
func predatesInitCheck(b *firmware.Build, s *boot.Sequence, step *boot.Step) bool {
	img, _ := b.Image()               // the sequence is from it
	start, _ := img.DeviceListStart() // and so are its devices
	_, mapped := s.Priority(step)
	return !b.ImageConfig().Enabled("CONFIG_CHECK_INIT_PRIORITIES") && (start.Name == "__device_start" || mapped && !s.TiesByOrdinal(step))
}
