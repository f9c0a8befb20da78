package boot

import (
	"bytes"
	"fmt"
	"path/filepath"

	"zpost/internal/firmware"
	"zpost/internal/text/escape"
)

// OpenAsScript finds the files as check_init_priorities.py does: a relative
// pickle lies in the image's directory.
func OpenAsScript(image, pickle string) *firmware.Build {
	if !filepath.IsAbs(pickle) {
		pickle = filepath.Join(filepath.Dir(image), pickle)
	}
	return firmware.OpenImage(image, firmware.Options{Pickle: pickle})
}

// InitLevels lists the steps as check_init_priorities.py --initlevels does, as
// people have scripts that read it.
func (s *Sequence) InitLevels() []byte {
	var text bytes.Buffer
	steps := s.Steps
	for _, level := range s.Levels {
		fmt.Fprintln(&text, escape.Terminal(level))
		for ; len(steps) > 0 && steps[0].Level == level; steps = steps[1:] {
			step := &steps[0]
			call := fmt.Sprintf("%s: %s(%s)", s.symbolAt(step.Symbol.Addr), s.symbolAt(step.Function), s.symbolAt(step.Device))
			fmt.Fprintln(&text, " ", escape.Terminal(call))
		}
	}
	return text.Bytes()
}

func (s *Sequence) symbolAt(addr uint64) string {
	if addr == 0 {
		return "NULL"
	}
	if sym, found := s.image.SymbolAt(addr); found && sym.Addr == addr {
		return sym.Name
	}
	return "unknown"
}

// Log is the report of "zpost check-init" on needs, with the prefixes of
// Zephyr's script. A verbose one also tells of each need that is not broken.
func (s *Sequence) Log(needs []Need, verbose bool) []byte {
	var log bytes.Buffer
	line := func(prefix, format string, args ...any) {
		fmt.Fprintln(&log, prefix, escape.Terminal(fmt.Sprintf(format, args...)))
	}
	if verbose {
		line("INFO:", "zpost check-init: %s", s.image.Path())
		var excused *Step
		for _, need := range needs {
			switch step := need.Dependent; {
			case need.Verdict == Met:
				line("INFO:", "%s %s starts after %s %s", step.title(), s.aside(step), need.title(), s.aside(need.Dependency))
			case step == excused:
			case need.Verdict == Ignored:
				excused = step
				line("INFO:", "%s is not checked, as it is a %s", step.title(), step.Owner.Node.BindingCompatible())
			case need.Verdict == Waived:
				excused = step
				line("INFO:", "%s is not checked, as it is deferred", step.title())
			}
		}
	}
	for i, fault := range s.Faults(needs) {
		if i == 0 {
			line("ERROR:", "the init order of %s breaks the dependencies in its devicetree", s.image.Path())
		}
		prefix := "ERROR:"
		if fault.Location.File != "" {
			prefix += " " + escape.Terminal(fault.Location.String()) + ":"
		}
		line(prefix, "%s", fault.Problem)
		line("  effect:", "%s", fault.Effect)
		line("  fix:", "%s", fault.Fix)
	}
	return log.Bytes()
}
