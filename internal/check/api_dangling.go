package check

import (
	"fmt"

	"zpost/internal/firmware"
)

func apiDangling() Rule {
	return Rule{
		ID: "api-dangling", Severity: Error, shared: true,
		Doc: "An API pointer into nothing that the image holds",
		run: findDanglingAPIs,
	}
}

func findDanglingAPIs(b *firmware.Build) (findings []Finding, err error) {
	structs, err := apiStructs(b)
	for _, s := range structs {
		// An empty struct at the very end of a section has a symbol but no place.
		if s.Section != nil || s.Symbol.Name != "" {
			continue
		}
		user, linked := s.users[0], s.users[0].Device
		if img, _ := b.Image(); user.Handle > 0 { // the devices are from it
			devices, _ := img.Devices()
			linked = devices[user.Handle-1]
		}
		findings = append(findings, Finding{
			Subject:  subjectOf(user, linked),
			Devices:  s.handles(),
			Problem:  fmt.Sprintf("the API pointer of %s is %#x, where the image holds nothing", s.userTitles(), s.Addr),
			Effect:   "the first call into the driver faults or jumps to an arbitrary address",
			Fix:      "pass the address of the driver's API struct, or NULL, as the api argument of the device's definition",
			Location: placeOfDevice(user),
		})
	}
	return findings, err
}
