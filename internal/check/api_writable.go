package check

import (
	"fmt"
	"strings"

	"zpost/elfparse"
	"zpost/internal/firmware"
)

func apiWritable() Rule {
	return Rule{
		ID: "api-writable", Severity: Note, shared: true,
		Doc: "An API struct that takes up RAM",
		run: findWritableAPIs,
	}
}

func findWritableAPIs(b *firmware.Build) (findings []Finding, err error) {
	structs, err := apiStructs(b)
	if err != nil {
		return nil, err
	}
	img, _ := b.Image() // loaded above
	for _, s := range structs {
		if s.Section == nil || !s.Section.Writable || s.isConstant() {
			continue
		}
		size := s.Symbol.Size
		if s.Type != nil {
			size = s.Type.Size
		}
		if _, ram := img.Footprint(s.Addr); !ram || size == 0 {
			continue
		}
		f := s.finding(b, fmt.Sprintf("is writable and takes up %d bytes of RAM in %s", size, s.Section.Name))
		f.Effect = "a stray write can redirect the driver's calls"
		if f.Fix = "declare it const, unless the driver changes it at run time"; s.Home != nil {
			f.Fix = s.placementFix()
		}
		findings = append(findings, f)
	}
	return findings, nil
}

// isConstant spares what the driver's author cannot change: the ESP32 keeps some
// constants in RAM on purpose, and hosted builds relocate theirs at load time.
func (s *apiStruct) isConstant() bool {
	for t := s.Variable.Type; t != nil; t = t.Elem {
		if t.Const || t.Kind != elfparse.KindArray {
			return t.Const
		}
	}
	// Without a type, the place tells: DEVICE_API defines a constant.
	return s.Within != nil || strings.Contains(s.Section.Name, ".rel.ro")
}
