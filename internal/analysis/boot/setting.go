package boot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"zpost/elfparse"
	"zpost/internal/read/linkmap"
)

// Evidence says how an option was tied to a step.
type Evidence string

const (
	// FromSource means that the step's source file names the option.
	FromSource Evidence = "source"
	// FromName means that the option has the step's priority and is named after its driver.
	FromName Evidence = "name"
)

// Setting is where a step's priority is set.
type Setting struct {
	// Option is the Kconfig option, or "" if there is none or it cannot be told.
	Option   string
	Evidence Evidence
	// Location is where the step is defined. Without DWARF it is a base name or empty.
	Location elfparse.Location
}

// Setting tells where a step's priority is set.
func (s *Sequence) Setting(step *Step) Setting {
	settings, _ := s.settings() // the error is about the priorities
	return settings[step.index]
}

type option struct {
	name  string
	value int
}

// priorityOptions lists by name the image's options that can hold an init priority.
func priorityOptions(img *elfparse.Image) (options []option) {
	for _, sym := range img.Symbols() {
		if sym.Kind == elfparse.SymbolAbsolute && strings.HasPrefix(sym.Name, "CONFIG_") && strings.Contains(sym.Name, "_PRI") {
			options = append(options, option{sym.Name, int(int32(sym.Addr))})
		}
	}
	slices.SortFunc(options, func(a, b option) int { return cmp.Compare(a.name, b.name) })
	return options
}

// readSettings also finds the one stale map that its layout does not give away:
// that of a link where a priority changed and nothing moved.
func (s *Sequence) readSettings() ([]Setting, error) {
	places, _ := s.places() // without them the sources may still name an option
	settings, contradiction := s.findSettings(places)
	if contradiction != nil {
		settings, _ = s.findSettings(nil)
	}
	return settings, contradiction
}

func (s *Sequence) findSettings(places []linkmap.Place) (settings []Setting, contradiction error) {
	byValue := map[int][]string{}
	for _, o := range priorityOptions(s.image) {
		if strings.Contains(o.name, "INIT_PRI") {
			byValue[o.value] = append(byValue[o.value], o.name)
		}
	}
	settings = make([]Setting, len(s.Steps))
	for i := range s.Steps {
		step, setting := &s.Steps[i], &settings[i]
		setting.Location.File = step.Symbol.File
		var source *sourceFile
		if variable, found := s.definition(step); found {
			source = s.sources.read(variable.Unit.File)
			setting.Location = elfparse.Location{File: s.build.Place(variable.Location.File, 0, variable.Unit.Dir).File, Line: variable.Location.Line}
		}
		function := s.FunctionName(step)
		written, complete := source.priorities(function, step.Level)
		if i >= len(places) {
			if complete && len(written) == 1 && s.isOption(written[0]) {
				setting.Option, setting.Evidence = written[0], FromSource
			}
			continue
		}
		priority := places[i].Priority
		switch named := s.withValue(written, priority); {
		case len(named) == 1:
			setting.Option, setting.Evidence = named[0], FromSource
		case len(named) == 0 && complete && !slices.ContainsFunc(written, func(text string) bool { return !s.isOption(text) }):
			value, _ := s.image.Config(written[0])
			contradiction = cmp.Or(contradiction, fmt.Errorf("the link map or the source is from another build than %s: the map gives %s priority %d, but %s is %d",
				s.image.Path(), function, priority, written[0], value))
		case complete: // a number in the source, or one of several options
		default:
			candidates := byValue[priority]
			if source != nil {
				candidates = s.withValue(source.options, priority)
			}
			if source != nil && len(candidates) == 1 {
				setting.Option, setting.Evidence = candidates[0], FromSource
			} else if setting.Option = namedAfter(candidates, places[i].Object, setting.Location.File, function); setting.Option != "" {
				setting.Evidence = FromName
			}
		}
	}
	return settings, contradiction
}

// definition asks for the entry first: some compilers describe a device only by
// its declaration in Zephyr's device.h.
func (s *Sequence) definition(step *Step) (elfparse.Variable, bool) {
	for _, addr := range []uint64{step.Symbol.Addr, step.Device} {
		if addr == 0 {
			continue
		}
		if variable, err := s.image.VariableAt(addr); err == nil && variable.Location.File != "" {
			return variable, true
		}
	}
	return elfparse.Variable{}, false
}

func (s *Sequence) isOption(text string) bool {
	_, set := s.image.Config(text)
	return set && strings.HasPrefix(text, "CONFIG_")
}

func (s *Sequence) withValue(options []string, priority int) []string {
	return slices.DeleteFunc(slices.Clone(options), func(name string) bool {
		value, _ := s.image.Config(name)
		return !s.isOption(name) || value != uint64(priority)
	})
}

// namedAfter picks the option with the most words, all of which occur in the
// driver's names: CONFIG_I2C_INIT_PRIORITY for libdrivers__i2c.a(i2c_stm32.c.obj).
func namedAfter(options []string, object, file, function string) (best string) {
	words := func(text string) []string {
		return strings.FieldsFunc(strings.ToUpper(text), func(r rune) bool { return (r < 'A' || r > 'Z') && (r < '0' || r > '9') })
	}
	base := func(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }
	known := words(base(object) + " " + base(file) + " " + function)
	most := 0
	for _, name := range options {
		stem, suffix, _ := strings.Cut(strings.TrimPrefix(name, "CONFIG_"), "_INIT_PRI")
		own := words(stem)
		switch {
		case strings.Contains(suffix, "_"): // such as CONFIG_KERNEL_INIT_PRIORITY_DEVICE, which is nobody's own
		case slices.ContainsFunc(own, func(word string) bool { return !slices.Contains(known, word) }):
		case len(own) > most:
			best, most = name, len(own)
		case len(own) == most:
			best = ""
		}
	}
	return best
}
