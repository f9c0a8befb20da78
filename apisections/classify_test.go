package apisections_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"zpost/apisections"
	"zpost/elfparse"
)

func classified(t *testing.T, build string, options apisections.Options) (*apisections.Catalog, map[int]apisections.API) {
	t.Helper()
	img, err := elfparse.Open(filepath.Join("../testdata/builds", build, "zephyr/zephyr.elf"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = img.Close() })
	devices, err := img.Devices()
	if err != nil {
		t.Fatal(err)
	}
	catalog, byOrdinal := apisections.New(img, options), map[int]apisections.API{}
	for _, d := range devices {
		byOrdinal[d.Ordinal] = catalog.Classify(d.API)
	}
	return catalog, byOrdinal
}

func TestClassify(t *testing.T) {
	const pinctrl, leds, intmux, i3c, gpio1 = 12, 14, 19, 30, 33
	_, apis := classified(t, "arm", apisections.Options{})
	untagged := apis[intmux]
	for _, tc := range []struct {
		build   string
		ordinal int
		options apisections.Options
		want    string // class, evidence, parents, misplaced
	}{
		{"arm", gpio1, apisections.Options{}, "gpio section [] false"},
		{"arm", pinctrl, apisections.Options{}, "  [] false"},
		{"arm", intmux, apisections.Options{}, "  [] false"},
		{"arm", intmux, apisections.Options{Types: map[string]string{untagged.TypeName(): "irq"}}, "irq config [] false"},
		{"arm", intmux, apisections.Options{Symbols: map[string]string{untagged.Symbol.Name: "irq"}}, "irq config [] false"},
		{"riscv64", i3c, apisections.Options{}, "i3c section [i2c] false"},
		{"dwarf-none", gpio1, apisections.Options{}, "gpio section [] false"},
		{"dialect-c", gpio1, apisections.Options{}, "gpio type [] false"},
		{"dialect-c", i3c, apisections.Options{Tagged: map[string]string{"i3c_driver_api": "i2c_driver_api"}}, "i3c type [i2c] false"},
		{"api-outside", gpio1, apisections.Options{}, "gpio type [] true"},
		{"api-wrong-class", leds, apisections.Options{}, "regulator section [] true"},
		{"api-dangling", leds, apisections.Options{}, "  [] false"},
	} {
		_, apis := classified(t, tc.build, tc.options)
		api := apis[tc.ordinal]
		if got := fmt.Sprintf("%s %s %v %t", api.Class, api.Evidence, api.Parents, api.Misplaced()); got != tc.want {
			t.Errorf("%s, ordinal %d: got %q, want %q", tc.build, tc.ordinal, got, tc.want)
		}
	}
}

func TestOperations(t *testing.T) {
	const i3c, gpio1 = 30, 33
	catalog, apis := classified(t, "arm", apisections.Options{})
	operations, err := catalog.Operations(apis[gpio1])
	if err != nil || !slices.ContainsFunc(operations, func(op apisections.Operation) bool { return op.Addr == 0 }) {
		t.Errorf("no null operation in %+v, error %v", operations, err)
	}
	operations, err = catalog.Operations(apis[i3c])
	if err != nil || !strings.Contains(operations[0].Name, ".") || operations[0].Function.Addr != operations[0].Addr {
		t.Errorf("the parent's operations do not come first in %+v, error %v", operations, err)
	}
	catalog, apis = classified(t, "dwarf-none", apisections.Options{})
	if _, err := catalog.Operations(apis[gpio1]); !errors.Is(err, elfparse.ErrNoDWARF) {
		t.Errorf("without DWARF: %v", err)
	}
}
