package check

import (
	"cmp"
	"fmt"

	"zpost/internal/firmware"
	"zpost/internal/text/convert"
)

func duplicateName() Rule {
	return Rule{
		ID: "duplicate-name", Severity: Warning,
		Doc: "Devices that device_get_binding cannot tell apart",
		run: findDuplicateNames,
	}
}

func findDuplicateNames(b *firmware.Build) (findings []Finding, err error) {
	devices, err := b.AllDevices()
	named := make(map[string][]int, len(devices))
	for _, d := range devices {
		if d.Handle > 0 {
			named[d.Name] = append(named[d.Name], d.Handle)
		}
	}
	for _, e := range devices {
		// An empty name is one that device_get_binding never matches.
		handles := named[e.Name]
		if e.Name == "" || len(handles) < 2 || handles[0] != e.Handle {
			continue
		}
		titles := convert.Each(handles, func(handle int) string {
			if d := &devices[handle-1]; d.Node == nil { // then only the symbol tells one from another
				return cmp.Or(firmware.SourceName(d.Symbol), fmt.Sprint("device ", handle))
			}
			return devices[handle-1].Title()
		})
		hidden := &devices[handles[1]-1]
		f := Finding{
			Subject:  e.Name,
			Devices:  handles,
			Problem:  fmt.Sprintf("%d devices are named %q: %s", len(handles), e.Name, listed(titles)),
			Effect:   "device_get_binding and the shell find only the first",
			Fix:      "give each node a label property of its own, which becomes the device's name",
			Location: placeOfDevice(hidden),
		}
		if !hidden.HasNode() {
			f.Fix = fmt.Sprintf("change the name in the DEVICE_DEFINE that makes %s", firmware.SourceName(hidden.Symbol))
		}
		findings = append(findings, f)
	}
	return findings, err
}
