//go:build e2e

package e2e

import "testing"

func TestPatchedImageBoots(t *testing.T) {
	// The first pass has no room for spare slots, so this build asks for none.
	const writable = "CONFIG=CONFIG_DEVICE_DEPS=y CONFIG_DEVICE_DEPS_DYNAMIC=y CONFIG_PM_DEVICE_POWER_DOMAIN_DYNAMIC_NUM=0"
	const image = "zephyr_unpatched.elf"
	for _, tc := range []struct {
		name, machine string
		settings      []string
	}{
		{"arm", "arm", []string{withDeps}},
		{"riscv64", "riscv64", []string{withDeps, "RELEASE=405"}},
		{"x86_64", "x86_64", []string{withDeps, "RELEASE=401"}},
		{"arrays in RAM", "riscv32", []string{writable}},
		{"lto", "arm", []string{withDeps, "FLAGS=-flto"}},
		{"dialect A", "arm", []string{"RELEASE=206"}},
		{"dialect B", "arm", []string{"RELEASE=207", "DEFINES=SUPPORTED_HANDLES"}},
		{"dialect E", "arm", []string{"RELEASE=304"}},
	} {
		t.Run(tc.name, func(t *testing.T) {
			t.Parallel()
			f := newFirmware(t, tc.machine, tc.settings...)
			f.make("unpatched")
			f.requireFailure(image, "wrong required devices")
			if out := zpost(t, "patch", f.file(image), "--in-place"); out != "" {
				t.Errorf("patch printed:\n%s", out)
			}
			f.requirePass(image)
		})
	}
}

// The warning is true: with right arrays, the first link still cannot serve an interrupt.
func TestPatchedFirstLinkDoesNotRun(t *testing.T) {
	t.Parallel()
	f := newFirmware(t, "arm", withDeps)
	f.make("first")
	requireText(t, zpost(t, "patch", f.file("zephyr_pre0.elf"), "--output", f.file("patched.elf")), "placeholder interrupt table")
	f.requireFailure("patched.elf", "checked LOOPBACK\nspurious interrupt\n")
}
