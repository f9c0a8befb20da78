package features

import (
	"slices"
	"strings"

	"zpost/internal/firmware"
	"zpost/internal/read/kconfig"
)

// addKconfig gives each driver its symbols, or says why it cannot.
func (l *List) addKconfig(b *firmware.Build) error {
	tree, err := b.KconfigTree()
	if err != nil {
		return err
	}
	config, err := b.DotConfig()
	if err != nil {
		return err
	}
	for _, class := range l.Classes {
		for _, d := range class.Drivers {
			d.addKconfig(tree, config)
		}
	}
	return nil
}

// addKconfig takes the option that compiles the source for the driver's own.
// Some vendors put the selects on another, which depends on the compatible.
func (d *Driver) addKconfig(tree *kconfig.Tree, config kconfig.Config) {
	var symbols []*kconfig.Symbol
	if d.Compiled != "" {
		symbols = tree.SymbolsForSource(d.Compiled, config)
		symbols = symbols[:min(1, len(symbols))] // the rest belong to directories
	}
	for _, compatible := range d.Compatibles {
		for _, symbol := range tree.SymbolsForCompatible(compatible) {
			if config.Enabled(symbol.Name) {
				symbols = append(symbols, symbol)
			}
		}
	}
	if len(symbols) > 0 {
		d.Kconfig = "CONFIG_" + symbols[0].Name
	}
	for _, symbol := range symbols {
		for _, name := range symbol.Selects(config) {
			if strings.HasSuffix(name, "_HAS_DRIVER") || strings.Contains(name, "_SUPPORT_") {
				d.Selects = append(d.Selects, "CONFIG_"+name)
			}
		}
	}
	slices.Sort(d.Selects)
	d.Selects = slices.Compact(d.Selects)
}
