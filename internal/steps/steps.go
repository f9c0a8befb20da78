package steps

import (
	"errors"
	"slices"
	"strings"

	"zpost/internal/analysis/kobjects"
)

// A step is a script that zpost can replace.
type step struct {
	name    string   // as in --replace
	command []string // the zpost command that takes the script's flags
	flags   []flag
	// needs is a flag without which a call is of no interest, or "".
	needs string
	// adapt returns the further flags that make the command behave like the
	// script in c's tree, or says why it cannot.
	adapt func(c *call, trusted []string) ([]string, error)
}

// A flag is one of a script's.
type flag struct {
	long, short string
	isSwitch    bool
	// essence is set where the flag names an output that the build consumes. It
	// reduces that file to the lines that matter.
	essence func(text string) []string
}

const initStep = "init"

// stepOf returns the step of the script with that file name, or nil.
func stepOf(script string) *step {
	verbose := flag{long: "verbose", short: "v", isSwitch: true}
	switch script {
	case "gen_device_deps.py", "gen_handles.py":
		return &step{name: "deps", command: []string{"gen", "deps"}, adapt: supportedOrder, flags: []flag{
			{long: "output-source", short: "o", essence: sourceLines},
			{long: "output-graphviz", short: "g"},
			{long: "kernel", short: "k"},
			{long: "start-symbol", short: "s"},
			{long: "zephyr-base", short: "z"},
			{long: "num-dynamic-devices", short: "d"},
			{long: "dynamic-deps", isSwitch: true},
			{long: "edt-pickle"},
			verbose,
		}}
	case "gen_iter_sections.py":
		return &step{name: "sections", command: []string{"gen", "sections"}, adapt: sectionForm, flags: []flag{
			{long: "ld-output", short: "l", essence: everyLine},
			{long: "cmake-output", short: "c", essence: everyLine},
			{long: "llext-output", short: "e", essence: everyLine},
			{long: "input", short: "i"},
			{long: "alignment", short: "a"},
			{long: "tag", short: "t"},
		}}
	case "check_init_priorities.py":
		return &step{name: initStep, command: []string{"check-init"}, adapt: initRules, flags: []flag{
			{long: "elf-file", short: "f"},
			{long: "edt-pickle"},
			{long: "output", short: "o"},
			{long: "initlevels", short: "i", isSwitch: true},
			{long: "always-succeed", isSwitch: true},
			verbose,
		}}
	case "gen_kobject_list.py":
		return &step{name: "kobjects", command: []string{"gen", "kobjects"}, adapt: objectTypes, needs: "kernel", flags: []flag{
			{long: "gperf-output", short: "g", essence: sourceLines},
			{long: "kernel", short: "k"},
			{long: "include-subsystem-list", short: "i"},
			verbose,
		}}
	}
	return nil
}

// supportedOrder reads the key by which the script sorts supported devices.
// The first scripts do not sort, so any order will do for them.
func supportedOrder(c *call, trusted []string) ([]string, error) {
	if err := c.readKnownScript(trusted); err != nil {
		return nil, err
	}
	_, sortKey, sorts := strings.Cut(c.source, "devs_supports , key = ")
	sortKey, _, _ = strings.Cut(sortKey, " )")
	switch {
	case !sorts || strings.HasSuffix(sortKey, " . handle"):
		return []string{"--supported-order", "handle"}, nil
	case strings.HasSuffix(sortKey, "ordinal") || strings.HasSuffix(sortKey, "_ord"):
		return []string{"--supported-order", "ordinal"}, nil
	}
	return nil, errors.New("zpost cannot tell in which order it lists supported devices")
}

// sectionForm goes by the linker macros that the script writes.
func sectionForm(c *call, trusted []string) ([]string, error) {
	if err := c.readKnownScript(trusted); err != nil {
		return nil, err
	}
	flat := strings.Contains(c.source, "ITERABLE_SECTION_ROM(")
	nested := strings.Contains(c.source, "Z_LINK_ITERABLE(")
	switch {
	case flat && !nested:
		return []string{"--form", "flat"}, nil
	case nested && !flat:
		return []string{"--form", "nested"}, nil
	}
	return nil, errors.New("zpost cannot tell whether it writes flat or nested sections")
}

// initRules needs no flag: zpost applies the newest rules in every tree.
func initRules(c *call, trusted []string) ([]string, error) {
	if c.value("output") != "" {
		return nil, errors.New("whatever reads its --output expects the script's own wording")
	}
	return nil, c.readKnownScript(trusted)
}

// objectTypes points the command to the tree. It takes its tables from the
// script, so package kobjects judges whether the rest is known.
func objectTypes(c *call, trusted []string) ([]string, error) {
	tables, err := kobjects.ReadScript(c.tree)
	if err != nil {
		return nil, err
	}
	flags := []string{"--zephyr-base", c.tree}
	if tables.Check() == nil {
		return flags, nil
	}
	s, err := readScript(c.args[0])
	if err != nil {
		return nil, err
	}
	return append(flags, "--force"), s.requireTrust(trusted, "")
}

// isNeededBy reports whether args hold the flag that the step needs.
func (s *step) isNeededBy(args []string) bool {
	i := slices.IndexFunc(s.flags, func(f flag) bool { return f.long == s.needs })
	return i < 0 || slices.ContainsFunc(args, func(arg string) bool {
		name, _, _ := strings.Cut(arg, "=")
		return name == "--"+s.needs || strings.HasPrefix(arg, "-"+s.flags[i].short)
	})
}
