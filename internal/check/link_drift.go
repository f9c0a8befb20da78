package check

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
)

func linkDrift() Rule {
	return Rule{
		ID: "link-drift", Severity: Error,
		Doc: "A device list that differs between the first link and the final image",
		run: findLinkDrift,
	}
}

var errNotFinal = errors.New("this is an intermediate link; check the final image")

func findLinkDrift(b *firmware.Build) ([]Finding, error) {
	if !b.IsFinal() {
		return nil, errNotFinal
	}
	if b.Files.FirstLink == "" && linkedOnce(b) {
		return nil, nil
	}
	first, final, err := bothDeviceLists(b)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(slices.Concat(first, final), func(d elfparse.Device) bool { return d.Symbol.Name == "" }) {
		first, final = withoutLocalSymbols(first), withoutLocalSymbols(final)
	}
	if slices.EqualFunc(first, final, sameDevice) {
		return nil, nil
	}
	f := Finding{
		Subject: "device list",
		Effect:  "handles and whatever else was generated from the first link refer to other devices",
		Fix: "define the same devices in every link: none may depend on a file that is generated between links, " +
			"such as the device enumeration header, which is empty in the first; then rebuild from scratch",
	}
	var changes []string
	added, removed := without(final, first), without(first, final)
	if len(added) > 0 {
		changes = append(changes, "adds "+ownNames(added))
	}
	if len(removed) > 0 {
		changes = append(changes, "lacks "+ownNames(removed))
	}
	if len(changes) == 0 {
		for i := range final {
			if !sameDevice(first[i], final[i]) {
				added = append(added, final[i])
			}
		}
		changes = append(changes, "reorders "+ownNames(added))
		f.Fix = "give these devices different init priorities, so that their order does not rest on the link order; then rebuild from scratch"
	}
	f.Problem = fmt.Sprintf("the device list differs from that of %s: the final image %s", filepath.Base(b.Files.FirstLink), strings.Join(changes, ", and "))
	for _, d := range added {
		f.Devices = append(f.Devices, d.Handle)
	}
	if devices, _ := b.AllDevices(); len(added) > 0 { // the final list is loaded
		f.Location = placeOfDevice(&devices[added[0].Handle-1])
	}
	return []Finding{f}, nil
}

// linkedOnce reports a whole build directory whose image needs nothing that is
// generated between links. Zephyr then makes no first link.
func linkedOnce(b *firmware.Build) bool {
	img, err := b.Image()
	if err != nil || b.Files.DotConfig == "" || img.StoresDependencies() {
		return false
	}
	has := b.ImageConfig().Enabled
	return has("CONFIG_ARCH") && !slices.ContainsFunc([]string{"CONFIG_GEN_ISR_TABLES", "CONFIG_USERSPACE", "CONFIG_SYMTAB", "CONFIG_X86"}, has)
}

func bothDeviceLists(b *firmware.Build) (first, final []elfparse.Device, err error) {
	if b.Files.FirstLink != "" && b.Files.FirstLink == b.Files.Image {
		return nil, nil, errNotFinal
	}
	firstImage, err := b.FirstLink()
	if err != nil {
		return nil, nil, err
	}
	if first, err = firstImage.Devices(); err != nil {
		return nil, nil, err
	}
	finalImage, err := b.Image()
	if err != nil {
		return nil, nil, err
	}
	final, err = finalImage.Devices()
	return first, final, err
}

// withoutLocalSymbols makes two links comparable if one has been stripped of some
// symbols. A device's ordinal, or else its name, still tells it from the others.
func withoutLocalSymbols(devices []elfparse.Device) []elfparse.Device {
	return convert.Each(devices, func(d elfparse.Device) elfparse.Device {
		if d.Symbol.Local || d.Ordinal == elfparse.NoOrdinal {
			d.Symbol.Name = ""
		}
		return d
	})
}

type deviceKey struct{ symbol, name string }

func keyOf(d elfparse.Device) deviceKey { return deviceKey{elfparse.SourceName(d.Symbol.Name), d.Name} }

func sameDevice(a, b elfparse.Device) bool { return keyOf(a) == keyOf(b) }

// without returns the devices of list that others has no counterpart for.
func without(list, others []elfparse.Device) (rest []elfparse.Device) {
	unmatched := map[deviceKey]int{}
	for _, d := range others {
		unmatched[keyOf(d)]++
	}
	for _, d := range list {
		if unmatched[keyOf(d)]--; unmatched[keyOf(d)] < 0 {
			rest = append(rest, d)
		}
	}
	return rest
}

// ownNames goes by each image alone, as the devicetree fits at most one of them.
func ownNames(devices []elfparse.Device) string {
	return listed(convert.Each(devices, func(d elfparse.Device) string { return (&firmware.Device{Device: d}).Title() }))
}
