//go:build e2e

package e2e

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// withDeps makes a release from 3.5 on store handle arrays.
const withDeps = "CONFIG=CONFIG_DEVICE_DEPS=y"

// firmware is one build of testdata/firmware, in a temporary directory.
type firmware struct {
	t        *testing.T
	dir      string
	machine  string
	settings []string
}

// newFirmware prepares a build and compiles nothing yet. The settings are
// those of image.mk, such as "RELEASE=304"; testdata/README.md lists them.
func newFirmware(t *testing.T, machine string, settings ...string) *firmware {
	t.Helper()
	return &firmware{t: t, dir: t.TempDir(), machine: machine, settings: settings}
}

// file returns the path of an output, such as "zephyr.elf". Sources find the
// headers that a test writes to "include/generated/".
func (f *firmware) file(name string) string {
	return filepath.Join(f.dir, "zephyr", name)
}

// make builds a target of image.mk. Further settings hold for this call only.
func (f *firmware) make(target string, settings ...string) {
	f.t.Helper()
	args := []string{"-s", "-C", projectPath(f.t, "testdata", "firmware"), "-f", "image.mk", target,
		"OUT=" + f.dir, "MACHINE=" + f.machine, "ZPOST=" + zpostPath(f.t)}
	run(f.t, "make", slices.Concat(args, f.settings, settings)...)
}

// boot runs an image until it powers off, and returns its console output and exit status.
func boot(t *testing.T, machine, image string) (console string, status int) {
	t.Helper()
	qemu := []string{"-nodefaults", "-display", "none", "-serial", "stdio", "-kernel", image}
	switch machine {
	case "arm":
		return try(t, "qemu-system-arm", append(qemu, "-M", "lm3s6965evb", "-semihosting")...)
	case "riscv32", "riscv64":
		return try(t, "qemu-system-"+machine, append(qemu, "-M", "virt", "-bios", "none")...)
	default:
		return try(t, image)
	}
}

// requirePass boots an output whose application must report success, and returns its console output.
func (f *firmware) requirePass(name string) string {
	f.t.Helper()
	console, status := boot(f.t, f.machine, f.file(name))
	if status != 0 || !strings.HasSuffix(console, "\nPASS\n") {
		f.t.Fatalf("%s did not pass (exit status %d):\n%s", name, status, console)
	}
	return console
}

// requireFailure boots an output whose application must fail with each of the complaints.
func (f *firmware) requireFailure(name string, complaints ...string) {
	f.t.Helper()
	console, status := boot(f.t, f.machine, f.file(name))
	if status == 0 {
		f.t.Errorf("%s passed, but must fail:\n%s", name, console)
	}
	requireText(f.t, console, complaints...)
}
