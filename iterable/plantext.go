package iterable

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// nestedOutputSection holds every API struct in the nested form.
const nestedOutputSection = "device_api_area"

// LinkerScript returns the plan as a fragment of a preprocessed linker script,
// Zephyr's device-api-sections.ld.
func (p *Plan) LinkerScript() []byte {
	var out bytes.Buffer
	if p.form == Flat {
		for _, s := range p.steps {
			fmt.Fprintf(&out, "ITERABLE_SECTION_ROM(%s, %d)\n", s.name, p.alignment)
		}
		return out.Bytes()
	}

	fmt.Fprintf(&out, "SECTION_PROLOGUE(%s,,SUBALIGN(%d))\n{\n", nestedOutputSection, p.alignment)
	for _, s := range p.steps {
		if s.extendedEnd {
			fmt.Fprintf(&out, "\tPLACE_SYMBOL_HERE(_%s_ext_end);\n", s.name)
		} else {
			fmt.Fprintf(&out, "\tZ_LINK_ITERABLE(%s);\n", s.name)
		}
	}
	out.WriteString("} GROUP_ROM_LINK_IN(RAMABLE_REGION, ROMABLE_REGION)\n")
	return out.Bytes()
}

// CMake returns the plan as input for Zephyr's linker script generator,
// device-api-sections.cmake.
func (p *Plan) CMake() []byte {
	const firstPriority = 100

	var out bytes.Buffer
	record := func(list string, fields ...string) {
		fmt.Fprintf(&out, "list(APPEND %s \"{%s}\")\n", list, strings.Join(fields, `\;`))
	}
	section := func(name string) {
		record("sections", "NAME", name, "GROUP", "RODATA_REGION",
			"SUBALIGN", strconv.Itoa(p.alignment), "NOINPUT", "TRUE")
	}

	if p.form == Flat {
		for _, s := range p.steps {
			section(s.name + "_area")
			record("section_settings", s.settings(s.name+"_area")...)
		}
	} else {
		section(nestedOutputSection)
		for i, s := range p.steps {
			record("section_settings", append(s.settings(nestedOutputSection), "PRIO", strconv.Itoa(firstPriority+i))...)
		}
	}
	out.WriteString(`set(DEVICE_API_SECTIONS         "${sections}" CACHE INTERNAL "")` + "\n")
	out.WriteString(`set(DEVICE_API_SECTION_SETTINGS "${section_settings}" CACHE INTERNAL "")` + "\n")
	return out.Bytes()
}

// settings returns the keys and values that put the step into an output section.
func (s step) settings(section string) []string {
	if s.extendedEnd {
		return []string{"SECTION", section, "SYMBOLS", "_" + s.name + "_ext_end"}
	}
	return []string{
		"SECTION", section, "SORT", "NAME", "KEEP", "TRUE", "INPUT", "._" + s.name + ".static.*",
		"SYMBOLS", "_" + s.name + "_list_start", "_" + s.name + "_list_end",
	}
}

// ExtensionExports returns C source that exports each section's bounds to
// loadable extensions (llext). Only the nested form has all of those bounds.
func (p *Plan) ExtensionExports() ([]byte, error) {
	if p.form != Nested {
		return nil, errors.New("exports for loadable extensions need the nested form")
	}
	bounds := []string{"STRUCT_SECTION_START", "STRUCT_SECTION_END", "Z_DEVICE_API_EXT_END"}

	var out bytes.Buffer
	out.WriteString("#include <zephyr/device.h>\n#include <zephyr/llext/symbol.h>\n\n")
	for _, s := range p.steps {
		if !s.extendedEnd {
			continue // taking each type at its end puts children before parents
		}
		for _, bound := range bounds {
			fmt.Fprintf(&out, "extern const uint8_t %s(%s)[];\n", bound, s.name)
		}
		for _, bound := range bounds {
			fmt.Fprintf(&out, "EXPORT_GROUP_SYMBOL(DEVICE_API, %s(%s));\n", bound, s.name)
		}
	}
	return out.Bytes(), nil
}
