package explain

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"zpost/elfparse"
	"zpost/internal/dt"
	"zpost/internal/firmware"
)

// linkedDevices is the devices of a build's image, if it has one.
type linkedDevices []elfparse.Device

// readLinkedDevices fails for an image that does not fit the build's other
// files: a failed link leaves the last good one in place.
func readLinkedDevices(b *firmware.Build) (linkedDevices, error) {
	if b.Files.Image == "" {
		return nil, nil
	}
	img, err := b.Image()
	var devices []elfparse.Device
	if err == nil {
		devices, err = img.Devices()
	}
	if err != nil {
		return nil, fmt.Errorf("it cannot be read (%w)", err)
	}
	if _, err := b.MatchedDevicetree(); errors.As(err, new(*firmware.StaleError)) {
		return nil, errors.New("it was built with another devicetree")
	}
	// Some links keep no options, so only an option in the image can disagree.
	config, _ := b.DotConfig()
	for name := range b.ImageConfig() {
		if value, known := config.Lookup(name); len(config) > 0 && (!known || value == "n") {
			return nil, errors.New("it was built with another configuration")
		}
	}
	return devices, nil
}

// linkedDevice returns the image's device for a node, or nil.
func (x *explainer) linkedDevice(n *dt.Node) *elfparse.Device {
	id := n.Macro()
	return x.findLinked(func(d elfparse.Device) bool {
		if d.Ordinal == elfparse.NoOrdinal {
			return n.Enabled() && d.NodeID == id
		}
		return n.Enabled() && d.Ordinal == n.Ordinal
	})
}

func (x *explainer) findLinked(matches func(elfparse.Device) bool) *elfparse.Device {
	devices, _ := firmware.Once(x.Build, readLinkedDevices) // explainExisting gives the reason
	if i := slices.IndexFunc(devices, matches); i >= 0 {
		return &devices[i]
	}
	return nil
}

// explainExisting reports whether the device is in the image after all.
func (x *explainer) explainExisting(d *elfparse.Device) bool {
	image := filepath.Base(x.Build.Files.Image)
	if _, err := firmware.Once(x.Build, readLinkedDevices); err != nil {
		x.note("%s was not consulted, as %v.", image, err)
	} else if d != nil {
		x.conclude(Exists, "The device exists: %s has it, named \"%s\".", image, d.Name)
		x.Cure.Text = "None is needed here. An error about it is from another image or another state of the sources."
	}
	return d != nil
}

// explainWithoutDevicetree is all that a bare ELF can tell.
func (x *explainer) explainWithoutDevicetree() {
	if x.Ordinal == nil || !x.explainExisting(x.findLinked(func(d elfparse.Device) bool { return d.Ordinal == *x.Ordinal })) {
		x.conclude(Unknown, "Which node is meant is unknown, as %s has no edt.pickle or generated devicetree header.", x.Build.Path)
		x.Cure.Text = "Name the build directory. If CMake stopped early, fix its error first."
	}
}
