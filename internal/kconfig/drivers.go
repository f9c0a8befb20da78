package kconfig

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"zpost/internal/devicetree"
)

// Driver is one way to build a driver for a compatible.
type Driver struct {
	Source    string // empty if only Kconfig ties the driver to the compatible
	Symbol    string // the option that is most the driver's own; empty if it is always built
	Condition *Expr  // what must hold for it to be built
}

// SymbolsForSource returns the options that are on in c and let CMake compile a
// source file: the driver's own first, then those of its directories. The path
// may come from another machine; its tail is looked up in this tree.
func (t *Tree) SymbolsForSource(source string, c Config) []*Symbol {
	condition, _ := t.sourceCondition(t.locate(source))
	var symbols []*Symbol
	for _, name := range condition.wanted() {
		if s := t.symbols[name]; s != nil && c.Enabled(name) && !slices.Contains(symbols, s) {
			symbols = append(symbols, s)
		}
	}
	return symbols
}

func (t *Tree) locate(source string) string {
	if _, err := os.Stat(source); err == nil && filepath.IsAbs(source) {
		return filepath.Clean(source)
	}
	for tail, more := strings.ReplaceAll(source, `\`, "/"), true; more; _, tail, more = strings.Cut(tail, "/") {
		for _, root := range t.roots {
			if info, err := os.Stat(filepath.Join(root, tail)); err == nil && !info.IsDir() {
				return filepath.Join(root, tail)
			}
		}
	}
	return ""
}

// SymbolsForCompatible returns the options whose own "depends on" names the
// compatible's symbol, in Kconfig's order. Trees before Zephyr 3.2 have none.
func (t *Tree) SymbolsForCompatible(compatible string) []*Symbol {
	name := CompatibleSymbol(compatible)
	var symbols []*Symbol
	for _, s := range t.ordered {
		if slices.ContainsFunc(s.Definitions, func(d *Definition) bool { return slices.Contains(d.own.wanted(), name) }) {
			symbols = append(symbols, s)
		}
	}
	return symbols
}

// Drivers finds the drivers for a node's compatibles. The first call reads
// every driver source. Where no source declares a compatible, the options that
// depend on it and switch a source file stand in.
func (t *Tree) Drivers(compatibles []string) []Driver {
	var drivers []Driver
	for _, compatible := range compatibles {
		drivers = append(drivers, t.driversOf(compatible, t.sources()[devicetree.Identifier(compatible)])...)
	}
	if slices.ContainsFunc(drivers, func(d Driver) bool { return d.Source != "" }) {
		return slices.DeleteFunc(drivers, func(d Driver) bool { return d.Source == "" })
	}
	return drivers
}

// indexSources lists the C files that define devices, by DT_DRV_COMPAT token.
func (t *Tree) indexSources() map[string][]string {
	byToken := map[string][]string{}
	for _, dir := range t.driverDirectories() {
		scanDrivers(dir, byToken)
	}
	return byToken
}

func (t *Tree) driversOf(compatible string, sources []string) []Driver {
	var drivers []Driver
	symbols := t.SymbolsForCompatible(compatible)
	for _, source := range sources {
		condition, listed := t.sourceCondition(source)
		if !listed {
			continue
		}
		d := Driver{Source: source, Condition: condition}
		// One file may serve several compatibles, each with an option of its own.
		if names := condition.wanted(); len(names) > 0 {
			own := slices.IndexFunc(names, func(name string) bool { return slices.Contains(symbols, t.symbols[name]) })
			d.Symbol = names[max(own, 0)]
		}
		drivers = append(drivers, d)
	}
	if len(drivers) > 0 {
		return drivers
	}
	for _, s := range symbols {
		if t.switchesSource(s) {
			drivers = append(drivers, Driver{Symbol: s.Name, Condition: named(s.Name)})
		}
	}
	return drivers
}

// switchesSource reports whether the CMake file beside the symbol, or the one
// above, tests it or an option of the same file that it selects.
func (t *Tree) switchesSource(s *Symbol) bool {
	names := []string{"CONFIG_" + s.Name}
	for _, selected := range s.Main().Selects {
		if helper := t.symbols[selected.Value.name]; helper != nil && helper.Main().File == s.Main().File {
			names = append(names, "CONFIG_"+helper.Name)
		}
	}
	dir := filepath.Dir(s.Main().File)
	text := readOptional(filepath.Join(dir, "CMakeLists.txt")) + readOptional(filepath.Join(dir, "..", "CMakeLists.txt"))
	return slices.ContainsFunc(cmakeCommands(text), func(command []string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(command, name) })
	})
}

// driverDirectories leaves out the rest of a module, as a vendor's can hold gigabytes.
func (t *Tree) driverDirectories() []string {
	var dirs []string
	for _, root := range t.roots {
		for _, name := range []string{"drivers", "subsys", "soc", "src", "zephyr/drivers", "module/drivers"} {
			dirs = append(dirs, filepath.Join(root, name))
		}
	}
	slices.Sort(dirs)
	return slices.Compact(dirs)
}

// scanDrivers adds to byToken the C files under dir that define devices for a
// token, whether they declare it themselves or include a header that does.
func scanDrivers(dir string, byToken map[string][]string) {
	type source struct {
		path    string
		tokens  []string
		headers []string
	}
	var sources []source
	declaredBy := map[string][]string{} // a header's base name to its tokens
	// Unreadable directories are passed over, so the walk cannot fail.
	_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
		switch filepath.Ext(path) {
		case ".h":
			name := filepath.Base(path)
			declaredBy[name] = append(declaredBy[name], declaredTokens(readOptional(path))...)
		case ".c", ".cpp":
			if text := readOptional(path); definesDevices(text) {
				sources = append(sources, source{path, declaredTokens(text), wordsAfter(text, `#include "`)})
			}
		}
		return nil
	})
	for _, s := range sources {
		for _, header := range s.headers {
			s.tokens = append(s.tokens, declaredBy[filepath.Base(header)]...)
		}
		for _, token := range s.tokens {
			if !slices.Contains(byToken[token], s.path) {
				byToken[token] = append(byToken[token], s.path)
			}
		}
	}
}

// definesDevices looks for DEVICE_DT_INST_DEFINE and the many macros that wrap it.
func definesDevices(text string) bool {
	notDevices := []string{"EMUL", "PINCTRL", "PM_DEVICE", "DECODER_API", "IODEV"}
	sawOther := false
	for _, suffix := range []string{"_DT_INST_DEFINE", "_DT_DEFINE"} {
		for before, rest, found := strings.Cut(text, suffix); found; before, rest, found = strings.Cut(rest, suffix) {
			if !slices.ContainsFunc(notDevices, func(prefix string) bool { return strings.HasSuffix(before, prefix) }) {
				return true
			}
			sawOther = true
		}
	}
	// The definition may be hidden in a macro from a header.
	return !sawOther && strings.Contains(text, "\nDT_INST_FOREACH_STATUS_OKAY")
}

func declaredTokens(text string) []string {
	return slices.Concat(
		wordsAfter(text, "define DT_DRV_COMPAT"),
		wordsAfter(text, "\nDT_FOREACH_STATUS_OKAY("),
		wordsAfter(text, "\nDT_FOREACH_STATUS_OKAY_VARGS("))
}

// wordsAfter returns copies, so that the file's text can be freed.
func wordsAfter(text, prefix string) []string {
	var words []string
	for {
		_, rest, found := strings.Cut(text, prefix)
		if !found {
			return words
		}
		text = strings.TrimLeft(rest, " \t")
		words = append(words, strings.Clone(text[:indexOrEnd(text, " \t\r\n,\")")]))
	}
}
