package templates

import (
	"fmt"
	"math/big"
	"strings"

	"zpost/internal/dt"
)

// option looks up a Kconfig option, named with or without "CONFIG_".
func (r *renderer) option(name string) (value string, ok bool, err error) {
	options, err := r.source.Config()
	value, ok = options.Lookup(name)
	return value, ok, err
}

func (r *renderer) config(name string) (string, error) {
	value, ok, err := r.option(name)
	if err == nil && !ok {
		err = fmt.Errorf("the build has no Kconfig option %s; test it with hasConfig, or a boolean with enabled", name)
	}
	return value, err
}

// configInt reads an option of type int or hex.
func (r *renderer) configInt(name string) (any, error) {
	value, err := r.config(name)
	if err != nil {
		return nil, err
	}
	digits, base := value, 10 // to Kconfig, a leading zero does not mean octal
	if rest, isHex := strings.CutPrefix(strings.ToLower(value), "0x"); isHex {
		digits, base = rest, 16
	}
	n, ok := new(big.Int).SetString(digits, base)
	if !ok {
		return nil, fmt.Errorf("option %s is %q, which is not an integer", name, value)
	}
	return dt.Narrow(n), nil
}

func (r *renderer) hasConfig(name string) (bool, error) {
	_, ok, err := r.option(name)
	return ok, err
}

// enabled is Zephyr's IS_ENABLED.
func (r *renderer) enabled(name string) (bool, error) {
	value, _, err := r.option(name)
	return value == "y", err
}

func (r *renderer) cache(name string) (string, error) {
	variables, err := r.source.Cache()
	value, ok := variables[name]
	if err == nil && !ok {
		err = fmt.Errorf("the CMake cache has no variable %s; test it with hasCache", name)
	}
	return value, err
}

func (r *renderer) hasCache(name string) (bool, error) {
	variables, err := r.source.Cache()
	_, ok := variables[name]
	return ok, err
}
