//go:build e2e

package e2e

import (
	"os"
	"path/filepath"
	"testing"
)

// The application is compiled against the stub for the first link, and against
// the header made from that link for the final one.
func TestEnumerationHeaderBoots(t *testing.T) {
	const (
		c, cpp     = "app/enumeration.c", "app/enumeration.cpp"
		flatBuses  = "buses: i2c@40030000\n"
		childBuses = "buses: i2c@40030000 i3c@40031000\n"
	)
	for _, tc := range []struct {
		name, machine, app, buses string
		settings                  []string
	}{
		{"C", "arm", c, flatBuses, []string{withDeps}},
		{"C++", "arm", cpp, flatBuses, []string{withDeps}},
		{"nested classes", "riscv64", c, childBuses, []string{withDeps, "RELEASE=405"}},
		{"misplaced struct", "riscv32", c, flatBuses, []string{"DEFINES=FAULT_SHARED_API_OUTSIDE"}},
		{"before API sections", "arm", c, flatBuses, []string{"RELEASE=303"}},
		{"clang C", "arm", c, flatBuses, []string{"COMPILER=clang"}},
		{"clang C++", "arm", cpp, flatBuses, []string{"COMPILER=clang"}},
		{"lto", "arm", c, flatBuses, []string{"FLAGS=-flto"}},
	} {
		t.Run(tc.name, func(t *testing.T) {
			t.Parallel()
			f := newFirmware(t, tc.machine, append(tc.settings, "APP="+tc.app)...)
			header, first := f.file("include/generated/device_enum.h"), f.file("zephyr_pre0.elf")
			if err := os.MkdirAll(filepath.Dir(header), 0o777); err != nil {
				t.Fatal(err)
			}
			zpost(t, "gen", "enum", "--stub", "--output-header", header)
			f.make("first")
			zpost(t, "gen", "enum", "--kernel", first, "--output-header", header)
			if err := os.Remove(filepath.Join(f.dir, tc.app+".obj")); err != nil {
				t.Fatal(err)
			}
			f.make("final", "--old-file="+first)
			requireText(t, f.requirePass("zephyr.elf"), tc.buses,
				"sensors: thermometer@48 barometer@76 accelerometer@0\n",
				"uarts: serial@40020000 MODEM_UART LOOPBACK\n",
				"all: clock-controller@40000000 gpio@40010000 gpio@40011000 i2c@40030000 i3c@40031000 leds regulator-sensors "+
					"thermometer@48 barometer@76 accelerometer@0 spi@40040000 serial@40020000 MODEM_UART LOOPBACK\n",
				"uart 1 of 3: MODEM_UART DT_N_S_soc_S_serial_40021000\n",
				"uart 2 of 3: LOOPBACK DT_INVALID_NODE\n")
		})
	}
}

// The header needs no other, and passes strict warnings in old and new standards.
func TestEnumerationHeaderStandsAlone(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	zpost(t, "gen", "enum", "--stub", "-o", filepath.Join(dir, "stub.h"))
	zpost(t, "gen", "enum", "-k", projectPath(t, "testdata/builds/riscv64/zephyr/zephyr.elf"), "-o", filepath.Join(dir, "real.h"))
	source := filepath.Join(dir, "table.c")
	writeFile(t, source, `#include HEADER
#include HEADER
struct device { const char *name; };
#define POINTER(e) DEVICE_POINTER_FROM_ENUM(e),
extern const struct device *const table[];
const struct device *const table[] = { DEVICE_FOREACH_DEVICE(POINTER) DEVICE_POINTER_FROM_ENUM(DEVICE_ENUM(uart, 2)) };
#if DEVICE_ENUM_COUNT(uart) != (DEVICE_ENUM_IS_STUB ? 0 : 3) || DEVICE_ENUM_COUNT(absent) != 0
#error wrong count
#endif
`)
	for _, compiler := range []string{"gcc", "clang"} {
		for standard, language := range map[string]string{"c99": "c", "c17": "c", "c++11": "c++", "c++20": "c++"} {
			for _, header := range []string{"stub.h", "real.h"} {
				run(t, compiler, "-x", language, "-std="+standard, "-O2", "-Wall", "-Wextra", "-Wpedantic", "-Wundef", "-Wcast-align",
					"-Wcast-qual", "-Werror", "-nostdinc", `-DHEADER="`+header+`"`, "-c", source, "-o", filepath.Join(dir, "table.o"))
			}
		}
	}
}
