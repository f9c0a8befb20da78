//go:build e2e

package e2e

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// TestDebianPackage has dpkg unpack the package, and uses what comes out.
func TestDebianPackage(t *testing.T) {
	dist, root := t.TempDir(), t.TempDir()
	expect := func(want, program string, args ...string) {
		t.Helper()
		if output, status := try(t, program, args...); status != 0 || !strings.Contains(output, want) {
			t.Fatalf("%s %q: status %d, want %q in:\n%s", program, args, status, want, output)
		}
	}
	deb := filepath.Join(dist, "zpost_1.2.3~rc1_"+runtime.GOARCH+".deb")
	expect(deb, "go", "run", "-C", projectPath(t), "./tools/dist", "-out", dist, "-targets", "linux/"+runtime.GOARCH,
		"-version", "v1.2.3-rc1", "-commit", "0123abc", "-date", "1000000000")
	expect(".deb: OK", "sh", "-c", `cd "$0" && sha256sum --check SHA256SUMS`, dist)
	expect("1.2.3~rc1", "dpkg-deb", "--field", deb, "Version")
	expect("", "dpkg-deb", "--extract", deb, root)

	zpost := filepath.Join(root, "usr/bin/zpost")
	expect("zpost v1.2.3-rc1 (commit 0123abc)", zpost, "--version")
	expect(`"handle": 1`, zpost, "devices", projectPath(t, "testdata/builds/arm"), "--format", "json")
	expect("__device_dts_ord_N", "zcat", filepath.Join(root, "usr/share/man/man1/zpost-explain.1.gz"))
	expect("", "bash", "-n", filepath.Join(root, "usr/share/bash-completion/completions/zpost"))
	program, err := os.ReadFile(zpost)
	if err != nil || strings.Contains(string(program), "md2man") {
		t.Errorf("the shipped program holds the man page generator, or is unreadable: %v", err)
	}
}
