package boot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"zpost/internal/files/source"
	"zpost/internal/firmware"
	"zpost/internal/read/csource"
	"zpost/internal/read/kconfig"
	"zpost/internal/read/linkmap"
)

// Evidence says how an option was tied to a step.
type Evidence string

const (
	// FromSource means that the step's source file names the option.
	FromSource Evidence = "source"
	// FromName is a guess: the option has the step's priority and is named after its driver.
	FromName Evidence = "name"
)

// Setting is where a step's priority is set.
type Setting struct {
	// Option is the Kconfig option, or "" if there is none or it cannot be told.
	Option   string
	Evidence Evidence
	// Location is where the step is defined. Without DWARF it is a base name or empty.
	Location source.Place
}

// Setting tells where a step's priority is set.
func (s *Sequence) Setting(step *Step) Setting {
	settings, _ := s.settings() // the error is about the priorities
	return settings[step.index]
}

// priorityOptions lists by value the options that are named like an init priority.
func priorityOptions(config kconfig.Config) (byValue map[int][]string) {
	byValue = map[int][]string{}
	for name := range config {
		if strings.Contains(name, "INIT_PRI") {
			byValue[config.Number(name)] = append(byValue[config.Number(name)], "CONFIG_"+name)
		}
	}
	return byValue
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
	config := s.build.ImageConfig()
	byValue := priorityOptions(config)
	settings = make([]Setting, len(s.Steps))
	for i := range s.Steps {
		step, setting := &s.Steps[i], &settings[i]
		definition := s.definition(step)
		if _, tried := s.sources[definition.Compiled]; !tried {
			s.sources[definition.Compiled] = csource.Read(definition.Compiled)
		}
		text := s.sources[definition.Compiled]
		setting.Location = definition.Place
		function := s.FunctionName(step)
		written, complete := text.Priorities(function, step.Level)
		if i >= len(places) {
			if complete && len(written) == 1 && s.isOption(written[0]) {
				setting.Option, setting.Evidence = written[0], FromSource
			}
			continue
		}
		priority := places[i].Priority
		if priority == linkmap.Unnumbered {
			continue
		}
		switch named := s.withValue(written, priority); {
		case len(named) == 1:
			setting.Option, setting.Evidence = named[0], FromSource
		case len(named) == 0 && complete && !slices.ContainsFunc(written, func(word string) bool { return !s.isOption(word) }):
			contradiction = cmp.Or(contradiction, fmt.Errorf("the link map or the source is from another build than %s: the map gives %s priority %d, but %s is %d",
				s.image.Path(), function, priority, written[0], config.Number(written[0])))
		case complete: // a number in the source, or one of several options
		default:
			candidates := byValue[priority]
			if text != nil {
				candidates = s.withValue(text.Options, priority)
			}
			if text != nil && len(candidates) == 1 {
				setting.Option, setting.Evidence = candidates[0], FromSource
			} else if setting.Option = namedAfter(candidates, places[i].Object, setting.Location.File, function); setting.Option != "" {
				setting.Evidence = FromName
			}
		}
	}
	return settings, contradiction
}

func (s *Sequence) definition(step *Step) firmware.Definition {
	if step.Owner != nil {
		return step.Owner.Definition()
	}
	definition := s.build.DefinitionAt(step.Symbol.Addr)
	definition.Place.File = cmp.Or(definition.Place.File, step.Symbol.File)
	return definition
}

func (s *Sequence) isOption(text string) bool {
	_, set := s.build.ImageConfig().Lookup(text)
	return set && strings.HasPrefix(text, "CONFIG_")
}

func (s *Sequence) withValue(options []string, priority int) []string {
	return slices.DeleteFunc(slices.Clone(options), func(name string) bool {
		return !s.isOption(name) || s.build.ImageConfig().Number(name) != priority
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
