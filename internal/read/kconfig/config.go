package kconfig

import (
	"strings"

	"zpost/internal/dt"
)

// Config is the values of a .config file by symbol name. An option that could
// be set and is off has the value "n"; one whose dependencies are not met is absent.
type Config map[string]string

// NewConfig takes options by their full names, such as CONFIG_SPI.
func NewConfig(options map[string]string) Config {
	c := make(Config, len(options))
	for name, value := range options {
		c[strings.TrimPrefix(name, "CONFIG_")] = value
	}
	return c
}

// Enabled reports whether a boolean or tristate option is on.
func (c Config) Enabled(name string) bool { return c[name] == "y" || c[name] == "m" }

// CompatibleSymbol names the symbol that Zephyr, since 3.2, turns on when an
// enabled node has the compatible.
func CompatibleSymbol(compatible string) string {
	return "DT_HAS_" + strings.ToUpper(dt.Identifier(compatible)) + "_ENABLED"
}
