package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"zpost/apisections"
	"zpost/elfparse"
	"zpost/internal/firmware"
)

// classChecks is how an image tests the class of a device.
type classChecks struct {
	classes []*apisections.Class
	// nested is set if its Zephyr has DEVICE_API_EXTENDS, and asserted if each call tests the class.
	nested, asserted bool
}

// classChecksOf takes a build that has API sections.
func classChecksOf(b *firmware.Build) classChecks {
	catalog, _ := b.Catalog()
	img, _ := b.Image()
	config := b.ImageConfig()
	if len(config) == 0 {
		config, _ = b.DotConfig() // without it nothing shows that the image asserts
	}
	return classChecks{
		classes:  catalog.Classes(),
		asserted: config.Enabled("CONFIG_DEVICE_API_ASSERT"),
		nested: slices.ContainsFunc(catalog.Classes(), func(class *apisections.Class) bool {
			_, found := img.Symbol("_" + class.Type + "_ext_end")
			return found
		}),
	}
}

// hasClassMacros reports whether DEVICE_API and its kin can spell the class's type.
func hasClassMacros(class *apisections.Class) bool { return class.Type == class.Name+"_driver_api" }

// effectOfMissing says what it does to this image that a struct is not in the class's section.
func (c classChecks) effectOfMissing(class *apisections.Class) string {
	if !hasClassMacros(class) {
		return fmt.Sprintf("calls work, but code that looks for the struct in the %s section rejects the device", class.Name)
	}
	effect := fmt.Sprintf("DEVICE_API_IS(%s, dev) is false at run time", class.Name)
	switch {
	case c.asserted:
		return effect + ", and this image has CONFIG_DEVICE_API_ASSERT, so it panics at the first " + class.Name + " call"
	case c.nested:
		return effect + "; calls are harmless today, but in Zephyr 4.5 the first one panics once CONFIG_DEVICE_API_ASSERT is on"
	}
	return effect + "; calls are harmless today, but from Zephyr 4.5 the first one panics if assertions are on"
}

// baseClass is a class whose struct is the start of another struct.
type baseClass struct {
	*apisections.Class
	// member leads to it, as in "gpio" or "common.gpio".
	member string
}

// missedBase finds the nearest class that the struct begins with, and whose section does not hold it.
func (c classChecks) missedBase(s *apiStruct) (base baseClass, missed bool) {
	if s.Type == nil {
		return base, false
	}
	var members []string
	for t := s.Type; t.Kind == elfparse.KindStruct && len(t.Fields) > 0 && t.Fields[0].Type.Size > 0; {
		first := t.Fields[0]
		if t = first.Type; first.Name != "" {
			members = append(members, first.Name)
		}
		i := slices.IndexFunc(c.classes, func(class *apisections.Class) bool { return class.Type == cmp.Or(t.Name, t.Typedef) })
		if i < 0 || t.Kind != elfparse.KindStruct {
			continue
		}
		class := c.classes[i]
		// What that class in turn begins with is not this struct's fault.
		return baseClass{class, strings.Join(members, ".")}, s.Addr < class.Start || s.Addr >= class.ExtendedEnd
	}
	return base, false
}
