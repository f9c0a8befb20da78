// Package initcheck prints what check_init_priorities.py prints.
package initcheck

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"

	"zpost/elfparse"
	"zpost/internal/analysis/boot"
	"zpost/internal/check"
	"zpost/internal/firmware"
	"zpost/internal/text/escape"
)

// Open finds the files as check_init_priorities.py does: a relative
// pickle lies in the image's directory.
func Open(image, pickle, zephyrBase string) *firmware.Build {
	if !filepath.IsAbs(pickle) {
		pickle = filepath.Join(filepath.Dir(image), pickle)
	}
	return firmware.OpenImage(image, firmware.Options{Pickle: pickle, ZephyrBase: zephyrBase})
}

// Levels lists the steps as check_init_priorities.py --initlevels does, as
// people have scripts that read it. With objects, it names what the first word
// of each entry points to in place of the call.
func Levels(img *elfparse.Image, s *boot.Sequence, objects bool) []byte {
	var text bytes.Buffer
	steps := s.Steps
	for _, level := range s.Levels {
		fmt.Fprintln(&text, escape.Terminal(level))
		for ; len(steps) > 0 && steps[0].Level == level; steps = steps[1:] {
			step := &steps[0]
			what := fmt.Sprintf("%s(%s)", symbolAt(s, step.Function), symbolAt(s, step.Device))
			if objects {
				object, _ := img.Pointer(step.Symbol.Addr) // the step was read from there
				what = symbolAt(s, object)
			}
			fmt.Fprintln(&text, " ", escape.Terminal(symbolAt(s, step.Symbol.Addr)+": "+what))
		}
	}
	return text.Bytes()
}

func symbolAt(s *boot.Sequence, addr uint64) string {
	if addr == 0 {
		return "NULL"
	}
	return cmp.Or(s.SymbolAt(addr), "unknown")
}

// Log is the report of "zpost check-init" on needs, with the prefixes of
// Zephyr's script. A verbose one also tells of each need that is not broken.
func Log(image string, s *boot.Sequence, needs []boot.Need, verbose bool) []byte {
	var log bytes.Buffer
	line := func(prefix, format string, args ...any) {
		fmt.Fprintln(&log, prefix, escape.Terminal(fmt.Sprintf(format, args...)))
	}
	if verbose {
		line("INFO:", "zpost check-init: %s", image)
		var excused *boot.Step
		for _, need := range needs {
			switch step := need.Dependent; {
			case need.Verdict == boot.Met:
				line("INFO:", "%s starts after %s", check.DescribeStep(s, step), check.DescribeStep(s, need.Dependency))
			case step == excused:
			case need.Verdict == boot.Ignored:
				excused = step
				line("INFO:", "%s is not checked, as it is a %s", step.Title(), step.Owner.Node.BindingCompatible())
			case need.Verdict == boot.Waived:
				excused = step
				line("INFO:", "%s is not checked, as it is deferred", step.Title())
			}
		}
	}
	for i, fault := range check.InitFindings(s, needs) {
		if i == 0 {
			line("ERROR:", "the init order of %s breaks the dependencies in its devicetree", image)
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
