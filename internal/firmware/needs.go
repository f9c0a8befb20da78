package firmware

import "slices"

// Needs lists in rising order the handles that the device requires or has injected.
func (d *Device) Needs() []int {
	needs := slices.Concat(d.Requires, d.Injected)
	slices.Sort(needs)
	return slices.Compact(needs)
}
