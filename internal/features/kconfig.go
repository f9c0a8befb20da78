package features

import (
	"slices"
	"strings"

	"zpost/internal/firmware"
	"zpost/internal/kconfig"
)

// options is a build's Kconfig tree and values, which load while the image is read.
type options struct {
	loaded chan struct{}
	tree   *kconfig.Tree
	config kconfig.Config
	err    error
}

func loadOptions(b *firmware.Build, zephyrBase string) *options {
	o := &options{loaded: make(chan struct{})}
	go func() {
		defer close(o.loaded)
		if o.tree, o.err = b.KconfigTree(zephyrBase); o.err != nil {
			return
		}
		var values map[string]string
		values, o.err = b.Kconfig()
		o.config = kconfig.NewConfig(values)
	}()
	return o
}

func (o *options) fill(l *List) error {
	if <-o.loaded; o.err != nil {
		return o.err
	}
	for _, class := range l.Classes {
		for i := range class.Drivers {
			o.fillDriver(&class.Drivers[i])
		}
	}
	return nil
}

// fillDriver takes the option that compiles the source for the driver's own.
// Some vendors put the selects on another, which depends on the compatible.
func (o *options) fillDriver(d *Driver) {
	var symbols []*kconfig.Symbol
	if d.compiled != "" {
		symbols = o.tree.SymbolsForSource(d.compiled, o.config)
		symbols = symbols[:min(1, len(symbols))] // the rest belong to directories
	}
	for _, compatible := range d.Compatibles {
		for _, symbol := range o.tree.SymbolsForCompatible(compatible) {
			if o.config.Enabled(symbol.Name) {
				symbols = append(symbols, symbol)
			}
		}
	}
	if d.Selects = []string{}; len(symbols) > 0 {
		d.Kconfig = new("CONFIG_" + symbols[0].Name)
	}
	for _, symbol := range symbols {
		for _, name := range symbol.Selects(o.config) {
			if strings.HasSuffix(name, "_HAS_DRIVER") || strings.Contains(name, "_SUPPORT_") {
				d.Selects = append(d.Selects, "CONFIG_"+name)
			}
		}
	}
	slices.Sort(d.Selects)
	d.Selects = slices.Compact(d.Selects)
}
