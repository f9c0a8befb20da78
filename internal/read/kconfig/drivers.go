package kconfig

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"zpost/internal/text/escape"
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
	return slices.Clone(t.dependents[CompatibleSymbol(compatible)])
}

func (t *Tree) indexDependents() {
	t.dependents = map[string][]*Symbol{}
	for _, s := range t.ordered {
		for _, d := range s.Definitions {
			for _, name := range d.own.wanted() {
				if strings.HasPrefix(name, "DT_HAS_") && !slices.Contains(t.dependents[name], s) {
					t.dependents[name] = append(t.dependents[name], s)
				}
			}
		}
	}
}

// Drivers finds the drivers for a node's compatibles. Where no source declares
// a compatible, the options that depend on it and switch a source file stand in.
func (t *Tree) Drivers(compatibles []string) []Driver {
	// A driver nearly always lies beside its option, which saves reading all of Zephyr's.
	near := driverDirectories(t.roots[1:])
	for _, compatible := range compatibles {
		for _, s := range t.SymbolsForCompatible(compatible) {
			if dir := filepath.Dir(s.Main().File); !slices.Contains(t.roots, dir) {
				near = append(near, dir)
			}
		}
	}
	var drivers []Driver
	for _, dirs := range [][]string{near, driverDirectories(t.roots)} {
		drivers = nil
		for _, compatible := range compatibles {
			drivers = append(drivers, t.driversOf(compatible, t.sourcesOf(compatible, dirs, false))...)
		}
		if slices.ContainsFunc(drivers, func(d Driver) bool { return d.Source != "" }) {
			return slices.DeleteFunc(drivers, func(d Driver) bool { return d.Source == "" })
		}
	}
	return drivers
}

// DriversWithoutDevice finds the drivers for a node's compatibles that serve the
// hardware through an API of their own, as old USB drivers and system timers do.
func (t *Tree) DriversWithoutDevice(compatibles []string) []Driver {
	withDevice := t.Drivers(compatibles)
	var drivers []Driver
	for _, compatible := range compatibles {
		options := t.SymbolsForCompatible(compatible)
		for _, d := range t.driversOf(compatible, t.sourcesOf(compatible, driverDirectories(t.roots), true)) {
			// Any other file only helps a driver, or reads the node for the SoC's start.
			isDriver := slices.Contains(options, t.symbols[d.Symbol]) ||
				len(options) == 0 && d.Symbol != "" && strings.Contains(filepath.ToSlash(d.Source), "/drivers/")
			helps := func(other Driver) bool {
				return other.Source != "" && slices.Contains(other.Condition.wanted(), d.Symbol)
			}
			if d.Source != "" && isDriver && !slices.ContainsFunc(withDevice, helps) {
				drivers = append(drivers, d)
			}
		}
	}
	return drivers
}

func (t *Tree) sourcesOf(compatible string, dirs []string, noDevice bool) []string {
	var sources []string
	for _, dir := range dirs {
		for _, file := range t.sources.get(dir, scanDrivers)[escape.MacroName(compatible)] {
			if file.noDevice == noDevice {
				sources = append(sources, file.path)
			}
		}
	}
	slices.Sort(sources)
	return slices.Compact(sources)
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
	names := []string{prefix + s.Name}
	for _, selected := range s.Main().Selects {
		if helper := t.symbols[selected.Value.name]; helper != nil && helper.Main().File == s.Main().File {
			names = append(names, prefix+helper.Name)
		}
	}
	dir := filepath.Dir(s.Main().File)
	return slices.ContainsFunc(slices.Concat(t.commandsIn(dir), t.commandsIn(filepath.Dir(dir))), func(command []string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(command, name) })
	})
}
