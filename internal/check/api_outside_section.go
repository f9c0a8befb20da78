package check

import (
	"fmt"

	"zpost/internal/firmware"
)

func apiOutsideSection() Rule {
	return Rule{
		ID: "api-outside-section", Severity: Error, shared: true,
		Doc: "A driver's API struct that lies outside its class's section",
		run: findAPIsOutside,
	}
}

func findAPIsOutside(b *firmware.Build) (findings []Finding, err error) {
	structs, err := sectionedAPIStructs(b)
	if err != nil {
		return nil, err
	}
	var outside []*apiStruct
	for _, s := range structs {
		if s.Within != nil || s.Section == nil {
			continue
		}
		if outside = append(outside, s); !s.Misplaced() {
			continue
		}
		missed, fix := "section", s.placementFix()
		if s.Section.Name == s.Home.Type+"_area" {
			// The definition is right. A second rule for the class, with nothing left to take, moves the bounds.
			missed, fix = "bounds", fmt.Sprintf("give the class one rule in the linker script: tag struct %s as __subsystem in one header only, "+
				"and add no linker snippet for it", s.Home.Type)
		}
		f := s.finding(b, fmt.Sprintf("lies in %s, outside the %s of the %s class", s.Section.Name, missed, s.Home.Name))
		f.Effect = fmt.Sprintf("DEVICE_API_IS(%s, dev) is false at run time, so code that checks the class rejects the device", s.Home.Name)
		f.Fix = fix
		findings = append(findings, f)
	}
	return findings, unknownTypes(outside, "outside every class's section")
}

// sectionedAPIStructs is apiStructs, but empty for an image from before API sections.
func sectionedAPIStructs(b *firmware.Build) ([]*apiStruct, error) {
	catalog, err := b.Catalog()
	if err != nil || len(catalog.Classes()) == 0 {
		return nil, err
	}
	return apiStructs(b)
}
