//go:build e2e

package e2e

import (
	"os/exec"
	"strings"
	"testing"
)

func TestProgramInAnotherModuleUsesThePublicPackages(t *testing.T) {
	program := exec.Command("go", "run", ".", "../../testdata/builds/arm/zephyr/zephyr.elf")
	program.Dir = "../examples/library"
	output, err := program.CombinedOutput()
	if err != nil {
		t.Fatalf("%v:\n%s", err, output)
	}
	for _, want := range []string{`device 13 "thermometer@48": class "sensor", requires [5 8 10]`, `list "shell_command": `} {
		if !strings.Contains(string(output), want) {
			t.Errorf("no %q in:\n%s", want, output)
		}
	}
}
