package check

import (
	"fmt"

	"zpost/elfparse"
	"zpost/internal/firmware"
)

func apiWrongClass() Rule {
	return Rule{
		ID: "api-wrong-class", Severity: Error, shared: true,
		Doc: "An API struct that lies in the section of another class",
		run: findAPIsInWrongClass,
	}
}

func findAPIsInWrongClass(b *firmware.Build) (findings []Finding, err error) {
	structs, err := sectionedAPIStructs(b)
	if len(structs) == 0 || err != nil {
		return nil, err
	}
	checks := classChecksOf(b)
	var inside []*apiStruct
	for _, s := range structs {
		if s.Within == nil {
			continue
		}
		inside = append(inside, s)
		if !s.isInWrongClass() {
			continue
		}
		f := s.finding(b, fmt.Sprintf("is a struct %s but lies in the section of the %s class", s.TypeName(), s.Within.Name))
		f.Effect = fmt.Sprintf("DEVICE_API_IS(%s, dev) is true at run time, so %s calls jump through the wrong function pointers", s.Within.Name, s.Within.Name)
		f.Fix = fmt.Sprintf("take it out of that section, or make it a struct %s", s.Within.Type)
		if s.Home != nil {
			f.Fix = s.placementFix()
		}
		if s.Misplaced() && beginsWith(s.Type, s.Within.Type) {
			f.Effect = checks.effectOfMissing(s.Home)
		}
		findings = append(findings, spareSDK(b, f, f.Location, checks.asserted))
	}
	return findings, unknownTypes(inside, "in a class's section")
}

func (s *apiStruct) isInWrongClass() bool {
	if s.Within == nil || s.Type == nil || s.Home == s.Within {
		return false
	}
	// A vendor's own struct may begin with that of the class.
	return s.Home != nil || !beginsWith(s.Type, s.Within.Type)
}

// beginsWith reports whether t is the struct of that name, or has it as its first member.
func beginsWith(t *elfparse.Type, name string) bool {
	for t.Name != name && t.Typedef != name {
		if len(t.Fields) == 0 {
			return false
		}
		t = t.Fields[0].Type
	}
	return true
}
