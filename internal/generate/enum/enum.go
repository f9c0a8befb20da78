// Package enum makes the device enumeration header of a build.
package enum

import (
	"errors"
	"fmt"

	"zpost/apisections"
	"zpost/elfparse"
	"zpost/internal/firmware"
)

// Header returns the header, and a warning for each device that has an API but
// no class, as it leaves those out. Mutable devices can be named like any other.
func Header(b *firmware.Build) (header []byte, warnings []string, err error) {
	devices, err := b.AllDevices()
	if err != nil {
		return nil, nil, err
	}
	catalog, err := b.Catalog()
	if err != nil {
		return nil, nil, err
	}
	_, treeErr := b.MatchedDevicetree()
	listed := make([]apisections.EnumDevice, len(devices))
	for i, d := range devices {
		api := d.APIStruct()
		if listed[i] = (apisections.EnumDevice{Device: d.Device, API: api}); d.Node != nil {
			listed[i].NodePath, listed[i].NodeID = d.Node.Path, d.Node.Macro()
		}
		switch {
		case d.HasNode() && treeErr != nil:
			return nil, nil, treeErr
		case api.Addr == 0 || api.Class != "":
		case len(catalog.Classes()) == 0 && errors.Is(api.TypeErr, elfparse.ErrNoDWARF):
			return nil, nil, fmt.Errorf("%s: the image has neither API sections nor debug information, so the devices' classes are unknown; "+
				"compile with -g and do not strip it", b.Files.Image)
		default:
			warnings = append(warnings, fmt.Sprintf("%s is left out of the header: %s", d.Title(), whyNoClass(api)))
		}
	}
	header, err = catalog.EnumHeader(listed)
	return header, warnings, err
}

func whyNoClass(api apisections.API) string {
	const cure = "; zpost.yaml can give it one"
	switch {
	case api.Section == nil:
		return fmt.Sprintf("its API pointer %#x leads to nothing in the image", api.Addr)
	case api.TypeName() != "":
		return fmt.Sprintf("its API is a struct %s, which is no class", api.TypeName()) + cure
	}
	return fmt.Sprintf("its API %s lies in no class's section and has no known type", firmware.SourceName(api.Symbol)) + cure
}
