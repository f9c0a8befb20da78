//go:build e2e

package e2e

import (
	"cmp"
	"strings"
	"testing"
)

// image.mk links, runs `zpost gen deps` and links again. The firmware then
// compares each array with the table in app/selftest.c.
func TestGeneratedArraysBoot(t *testing.T) {
	const dynamic = "CONFIG=CONFIG_DEVICE_DEPS=y CONFIG_DEVICE_DEPS_DYNAMIC=y CONFIG_PM_DEVICE_POWER_DOMAIN_DYNAMIC_NUM=2"
	for _, tc := range []struct {
		name, machine string
		settings      []string
		devices       int
		image         string
	}{
		{name: "arm", machine: "arm", settings: []string{withDeps}},
		{name: "riscv32", machine: "riscv32", settings: []string{withDeps, "RELEASE=401"}},
		{name: "riscv64", machine: "riscv64", settings: []string{withDeps, "RELEASE=405"}},
		{name: "clang and lld", machine: "arm", settings: []string{withDeps, "COMPILER=clang", "DEBUG=-gdwarf-5"}},
		{name: "lto", machine: "arm", settings: []string{withDeps, "FLAGS=-flto"}},
		{name: "no DWARF", machine: "arm", settings: []string{withDeps, "DEBUG=-g0"}},
		{name: "dynamic", machine: "arm", settings: []string{dynamic}},
		{name: "lookalikes", machine: "arm", settings: []string{withDeps, "SOURCES=cases/lookalikes.c"}},
		{name: "C++ driver", machine: "arm", settings: []string{withDeps, "SOURCES=cases/counter.cpp"}, devices: 18},
		{name: "mutable device", machine: "arm", settings: []string{withDeps + " CONFIG_DEVICE_MUTABLE=y", "SOURCES=cases/mutable.c"}},
		{name: "array that grows", machine: "arm", settings: []string{withDeps, "DEVICETREE=bridge"}, devices: 18},
		{name: "relocatable", machine: "x86_64", settings: []string{withDeps, "DEFINES=RELOCATABLE"}, image: "zephyr.exe"},
		{name: "dialect A", machine: "arm", settings: []string{"RELEASE=206"}},
		{name: "dialect A without terminator", machine: "arm", settings: []string{"RELEASE=207"}},
		{name: "dialect B", machine: "arm", settings: []string{"RELEASE=207", "DEFINES=SUPPORTED_HANDLES"}},
		{name: "dialect C", machine: "arm", settings: []string{"RELEASE=300"}},
		{name: "late dialect C", machine: "arm", settings: []string{"RELEASE=302"}},
		{name: "dialect D", machine: "arm", settings: []string{"RELEASE=303"}},
		{name: "dialect E", machine: "arm", settings: []string{"RELEASE=304"}},
	} {
		t.Run(tc.name, func(t *testing.T) {
			t.Parallel()
			f := newFirmware(t, tc.machine, tc.settings...)
			image := cmp.Or(tc.image, "zephyr.elf")
			f.make(f.file(image))
			console := f.requirePass(image)
			if got, want := strings.Count(console, "checked "), cmp.Or(tc.devices, 17); got != want {
				t.Errorf("the firmware checked %d devices, want %d:\n%s", got, want, console)
			}
		})
	}
}

// The boot check means something only if a wrong array fails it.
func TestWrongArraysFailToBoot(t *testing.T) {
	t.Parallel()
	f := newFirmware(t, "arm", withDeps)
	f.make("final")
	right := readFile(t, f.file("device_deps.c"))
	const sep, ends = "Z_DEVICE_DEPS_SEP", "Z_DEVICE_DEPS_ENDS"
	for _, tc := range []struct{ old, new, complaint string }{
		{"{ 9, 12, ", "{ 9, ", "accelerometer@0: wrong required devices"},
		{"{ 11, ", "{ 10, ", "barometer@76: wrong required devices"},
		{sep + ", 8, " + sep, sep + ", 9, " + sep, "leds: wrong injected devices"},
		{sep + ", 9, 13, 16, ", sep + ", 9, 13, 13, ", "regulator-sensors: wrong supported devices"},
		{sep + ", 15, " + ends, sep + ", 15, " + sep, "i3c@40031000: no terminator"},
	} {
		if !strings.Contains(right, tc.old) {
			t.Fatalf("no %q to spoil in:\n%s", tc.old, right)
		}
		wrong := strings.Replace(right, tc.old, tc.new, 1)
		// Without its declarations, the source may change an array's length.
		var kept strings.Builder
		for line := range strings.Lines(wrong) {
			if !strings.HasPrefix(line, "extern ") {
				kept.WriteString(line)
			}
		}
		writeFile(t, f.file("device_deps.c"), kept.String())
		f.make("final")
		f.requireFailure("zephyr.elf", tc.complaint)
	}
}
