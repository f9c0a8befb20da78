package firmware

import (
	"errors"
	"fmt"
	"slices"

	"zpost/apisections"
	"zpost/elfparse"
	"zpost/internal/text/symbolname"
)

// EnumHeader returns the device enumeration header. It warns of each device
// that has an API but no class, as the header leaves those out.
func (b *Build) EnumHeader() ([]byte, error) {
	devices, err := b.enumDevices()
	if err != nil {
		return nil, err
	}
	catalog, _ := b.Catalog() // enumDevices has loaded it
	for _, d := range devices {
		if d.API.Addr == 0 || d.API.Class != "" {
			continue
		}
		if len(catalog.Classes()) == 0 && errors.Is(d.API.TypeErr, elfparse.ErrNoDWARF) {
			return nil, fmt.Errorf("%s: the image has neither API sections nor debug information, so the devices' classes are unknown; "+
				"compile with -g and do not strip it", b.Files.Image)
		}
		b.warn("%s is left out of the header: %s", (&Device{Device: d.Device}).Title(), whyNoClass(d.API))
	}
	return catalog.EnumHeader(devices)
}

func whyNoClass(api apisections.API) string {
	const cure = "; zpost.yaml can give it one"
	switch {
	case api.Section == nil:
		return fmt.Sprintf("its API pointer %#x leads to nothing in the image", api.Addr)
	case api.TypeName() != "":
		return fmt.Sprintf("its API is a struct %s, which is no class", api.TypeName()) + cure
	}
	return fmt.Sprintf("its API %s lies in no class's section and has no known type", symbolname.Readable(api.Symbol.Name)) + cure
}

// enumDevices lists the mutable devices too, as they can be named like any other.
func (b *Build) enumDevices() ([]apisections.EnumDevice, error) {
	apis, err := b.APIs()
	if err != nil {
		return nil, err
	}
	// APIs has loaded these three.
	img, _ := b.Image()
	table, _ := b.Table()
	catalog, _ := b.Catalog()
	mutable, err := img.MutableDevices()
	if err != nil {
		return nil, err
	}
	devices := make([]apisections.EnumDevice, 0, len(apis)+len(mutable))
	for i, api := range apis {
		devices = append(devices, apisections.EnumDevice{Device: table.Entries[i].Device, API: api})
	}
	for _, device := range mutable {
		devices = append(devices, apisections.EnumDevice{Device: device, API: catalog.Classify(device.API)})
	}
	hasNode := func(d apisections.EnumDevice) bool {
		return d.Device.Ordinal != elfparse.NoOrdinal || d.Device.NodeID != ""
	}
	if !slices.ContainsFunc(devices, hasNode) {
		return devices, nil
	}
	tree, err := b.MatchedDevicetree()
	if err != nil {
		return nil, err
	}
	nodes := nodesOf(table, tree)
	for _, device := range mutable {
		nodes = append(nodes, tree.ByOrdinal(device.Ordinal))
	}
	for i, node := range nodes {
		if node != nil {
			devices[i].NodePath, devices[i].NodeID = node.Path, node.Macro()
		}
	}
	return devices, nil
}
