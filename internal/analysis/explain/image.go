package explain

import (
	"errors"
	"path/filepath"
	"strings"
	"sync"

	"zpost/elfparse"
	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/read/kconfig"
)

// explainer holds what one image's explanations are drawn from.
type explainer struct {
	build   *firmware.Build
	tree    *dt.Tree // nil for a bare ELF
	config  kconfig.Config
	kconfig func() (*kconfig.Tree, error)
	linked  func() linkedDevices
}

// linkedDevices is the devices of the build's ELF. A failed link leaves the
// last good ELF in place, so it counts only if it fits the other files.
type linkedDevices struct {
	byOrdinal map[int]*elfparse.Device
	byNodeID  map[string]*elfparse.Device
	outdated  string // why the ELF was ignored
}

func newExplainer(b *firmware.Build) (*explainer, error) {
	tree, err := b.Devicetree()
	if err != nil && !errors.Is(err, firmware.ErrNoDevicetree) {
		return nil, err
	}
	options, _ := b.DotConfig() // KconfigTree reports a missing .config
	x := &explainer{build: b, tree: tree, config: options}
	x.kconfig = sync.OnceValues(func() (*kconfig.Tree, error) { return b.KconfigTree() })
	x.linked = sync.OnceValue(x.readLinkedDevices)
	return x, nil
}

func (x *explainer) readLinkedDevices() linkedDevices {
	if x.build.Files.Image == "" {
		return linkedDevices{}
	}
	img, err := x.build.Image()
	var devices []elfparse.Device
	if err == nil {
		devices, err = img.Devices()
	}
	if err != nil {
		return linkedDevices{outdated: "it cannot be read (" + err.Error() + ")"}
	}
	var stale *firmware.StaleError
	if _, err := x.build.MatchedDevicetree(); errors.As(err, &stale) {
		return linkedDevices{outdated: "it was built with another devicetree"}
	}
	if !linkedWith(img, x.config) {
		return linkedDevices{outdated: "it was built with another configuration"}
	}
	l := linkedDevices{byOrdinal: map[int]*elfparse.Device{}, byNodeID: map[string]*elfparse.Device{}}
	for i, d := range devices {
		if d.Ordinal != elfparse.NoOrdinal {
			l.byOrdinal[d.Ordinal] = &devices[i]
		} else if d.NodeID != "" {
			l.byNodeID[d.NodeID] = &devices[i]
		}
	}
	return l
}

// linkedWith compares .config with the options that the image holds as symbols.
// Some links keep none of those, so only an option in the image can disagree.
func linkedWith(img *elfparse.Image, c kconfig.Config) bool {
	if len(c) == 0 {
		return true
	}
	for _, symbol := range img.Symbols() {
		name, isOption := strings.CutPrefix(symbol.Name, "CONFIG_")
		if value, known := c[name]; isOption && symbol.Kind == elfparse.SymbolAbsolute && (!known || value == "n") {
			return false
		}
	}
	return true
}

func (x *explainer) linkedDevice(n *dt.Node) *elfparse.Device {
	if !n.Enabled() {
		return nil
	}
	if d := x.linked().byOrdinal[n.Ordinal]; d != nil {
		return d
	}
	return x.linked().byNodeID[n.Macro()]
}

// explainExisting reports whether the device is in the image after all.
func (x *explainer) explainExisting(e *Explanation, d *elfparse.Device) bool {
	image := filepath.Base(x.build.Files.Image)
	if d == nil {
		if reason := x.linked().outdated; reason != "" {
			e.note("%s was not consulted, as %s.", image, reason)
		}
		return false
	}
	e.conclude(Exists, "The device exists: %s has it, named \"%s\".", image, d.Name)
	e.Cure.Text = "None is needed here. An error about it is from another image or another state of the sources."
	return true
}

// explainWithoutDevicetree is all that a bare ELF can tell.
func (x *explainer) explainWithoutDevicetree(e *Explanation) {
	if e.Ordinal == nil || !x.explainExisting(e, x.linked().byOrdinal[*e.Ordinal]) {
		e.conclude(Unknown, "Which node is meant is unknown, as %s has no edt.pickle or generated devicetree header.", x.build.Path)
		e.Cure.Text = "Name the build directory. If CMake stopped early, fix its error first."
	}
}
