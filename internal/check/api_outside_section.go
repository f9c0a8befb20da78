package check

import (
	"cmp"
	"fmt"
	"strings"

	"zpost/internal/analysis/drivers"
	"zpost/internal/files/source"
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
	if len(structs) == 0 || err != nil {
		return nil, err
	}
	checks := classChecksOf(b)
	var outside []*apiStruct
	var extensions []Finding
	for _, s := range structs {
		if s.Section == nil || s.isInWrongClass() {
			continue
		}
		if s.Within == nil {
			outside = append(outside, s)
		}
		if s.Misplaced() {
			findings = append(findings, misplacedAPI(b, s, checks))
		} else if base, missed := checks.missedBase(s); missed {
			extensions = append(extensions, undeclaredExtension(b, s, base, checks)...)
		}
	}
	// These come last, so that none uses up a baseline's entry for another member of the same variable.
	return append(findings, extensions...), unknownTypes(outside, "outside every class's section")
}

// misplacedAPI is the finding for a struct that has a class's own type.
func misplacedAPI(b *firmware.Build, s *apiStruct, checks classChecks) Finding {
	missed, fix := "section", s.placementFix()
	if s.Section.Name == s.Home.Type+"_area" {
		// The definition is right. A second rule for the class, with nothing left to take, moves the bounds.
		missed, fix = "bounds", fmt.Sprintf("give the class one rule in the linker script: tag struct %s as __subsystem in one header only, "+
			"and add no linker snippet for it", s.Home.Type)
	}
	f := s.finding(b, fmt.Sprintf("lies in %s, outside the %s of the %s class", s.Section.Name, missed, s.Home.Name))
	f.Effect, f.Fix = checks.effectOfMissing(s.Home), fix
	return spareSDK(b, f, f.Location, checks.asserted)
}

// undeclaredExtension is the finding for a struct that only begins with a class's, if it is at fault.
func undeclaredExtension(b *firmware.Build, s *apiStruct, base baseClass, checks classChecks) []Finding {
	var header drivers.Header
	if s.Home != nil { // a class of its own is mended in its header, and not in the driver
		header = drivers.HeaderOf(b, s.users[0])
	}
	if header.OfZephyr && !checks.nested && !checks.asserted {
		return nil // the release that brings DEVICE_API_EXTENDS also declares it for Zephyr's own classes
	}
	f := s.finding(b, fmt.Sprintf("is a struct %s that begins with a struct %s, but lies in %s, outside the section of the %s class",
		s.typeName(), base.Type, s.Section.Name, base.Name))
	f.Effect, f.Fix = checks.effectOfMissing(base.Class), s.extensionFix(base, checks.nested)
	if !checks.nested && !checks.asserted {
		f.Severity = Warning // this Zephyr has no DEVICE_API_EXTENDS, so no rule of its own is broken
	}
	return []Finding{spareSDK(b, f, cmp.Or(header.Place, f.Location), checks.asserted)}
}

// extensionFix makes DEVICE_API_IS find the struct in its base class.
func (s *apiStruct) extensionFix(base baseClass, nested bool) string {
	class := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSuffix(s.typeName(), "_t"), "_api"), "_driver")
	extends := fmt.Sprintf("DEVICE_API_EXTENDS(%s, %s, %s)", class, base.Name, base.member)
	lead, static, name := s.redefinition(class)
	newClass := fmt.Sprintf("declare its type in a header as __subsystem struct %s_driver_api, followed by %s, and %s: %sDEVICE_API(%s, %s) = ...",
		class, extends, lead, static, class, name)
	inBase := fmt.Sprintf("%s: %sconst STRUCT_SECTION_ITERABLE_ALTERNATE(%s, %s, %s) = ...", lead, static, base.Type, s.typeName(), name)
	if s.Type.Name == "" && s.Type.Typedef != "" { // that macro takes only a struct's tag
		inBase = fmt.Sprintf("%s: %sconst TYPE_SECTION_ITERABLE(%s, %s, %s, %[4]s) = ...", lead, static, s.Type.Typedef, name, base.Type)
	}
	switch {
	case !hasClassMacros(base.Class):
		return inBase
	case s.Home != nil && nested:
		return fmt.Sprintf("add %s after struct %s in its header", extends, s.Home.Type)
	case s.Home != nil:
		return fmt.Sprintf("add %s after struct %s in its header when you move to Zephyr 4.5, which brings that macro", extends, s.Home.Type)
	case nested:
		return newClass
	}
	return inBase + "; from Zephyr 4.5, " + newClass
}

// spareSDK makes a finding whose fix lies in the SDK's code a warning, unless the fault does harm in this image.
func spareSDK(b *firmware.Build, f Finding, fixAt source.Place, harmful bool) Finding {
	if !b.InSDK(fixAt) {
		return f
	}
	f.Fix = "update the SDK, or have its vendor " + f.Fix
	if !harmful {
		f.Severity = Warning
	}
	return f
}

// sectionedAPIStructs is apiStructs, but empty for an image from before API sections.
func sectionedAPIStructs(b *firmware.Build) ([]*apiStruct, error) {
	catalog, err := b.Catalog()
	if err != nil || len(catalog.Classes()) == 0 {
		return nil, err
	}
	return apiStructs(b)
}
