package check

import (
	"cmp"
	"fmt"

	"zpost/elfparse"
	"zpost/internal/analysis/boot"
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

// DescribeStep gives "/soc/i2c@1000 (i2c_init, POST_KERNEL 50)".
func DescribeStep(s *boot.Sequence, step *boot.Step) string {
	return step.Title() + " " + callOf(s, step)
}

func callOf(s *boot.Sequence, step *boot.Step) string {
	return "(" + cmp.Or(s.FunctionName(step), "no init function") + ", " + when(s, step) + ")"
}

// when gives the level and, if it is known, the priority: "POST_KERNEL 50".
func when(s *boot.Sequence, step *boot.Step) string {
	return step.Level + ifAny(" %s", s.PriorityText(step))
}

// listedSteps names the first few steps and counts the rest.
func listedSteps(steps []*boot.Step) string {
	const few = 4
	return prose.List(convert.Each(steps, (*boot.Step).Title), "and", few)
}
