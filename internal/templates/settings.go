package templates

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"zpost/internal/dtquery"
)

// option looks up a Kconfig option, named with or without "CONFIG_".
func (r *renderer) option(name string) (value string, ok bool, err error) {
	options, err := r.build.Config()
	value, ok = options["CONFIG_"+strings.TrimPrefix(name, "CONFIG_")]
	return value, ok, err
}

// config returns an option as a bool, an integer or a string.
func (r *renderer) config(name string) (any, error) {
	value, ok, err := r.option(name)
	switch {
	case err != nil:
		return nil, err
	case !ok:
		return nil, fmt.Errorf("the build does not set Kconfig option %s; test it with hasConfig, or a boolean with enabled", name)
	case value == "y" || value == "n":
		return value == "y", nil
	}
	if text, err := strconv.Unquote(value); err == nil {
		return text, nil
	}
	digits, base := value, 10
	if rest, isHex := strings.CutPrefix(strings.ToLower(value), "0x"); isHex {
		digits, base = rest, 16
	}
	if n, ok := new(big.Int).SetString(digits, base); ok {
		return dtquery.Narrow(n), nil
	}
	return value, nil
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
	variables, err := r.build.Cache()
	value, ok := variables[name]
	if err == nil && !ok {
		err = fmt.Errorf("the CMake cache has no variable %s; test it with hasCache", name)
	}
	return value, err
}

func (r *renderer) hasCache(name string) (bool, error) {
	variables, err := r.build.Cache()
	_, ok := variables[name]
	return ok, err
}
