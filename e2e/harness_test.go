//go:build e2e

package e2e

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// commandTimeout only ends a hang; a loaded machine stays far below it.
const commandTimeout = 5 * time.Minute

// projectPath returns the absolute path of a file of this repository.
func projectPath(t *testing.T, parts ...string) string {
	t.Helper()
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(root, filepath.Join(parts...))
}

var buildZpost = sync.OnceValues(func() (string, error) {
	path, err := filepath.Abs("../out/e2e/zpost")
	if err != nil {
		return "", err
	}
	if out, err := exec.Command("go", "build", "-o", path, "zpost/cmd/zpost").CombinedOutput(); err != nil {
		return "", fmt.Errorf("building zpost: %w\n%s", err, out)
	}
	return path, nil
})

// zpostPath returns the zpost binary, built once from the working tree.
func zpostPath(t *testing.T) string {
	t.Helper()
	path, err := buildZpost()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// try runs a program and returns its two outputs, merged, and its exit status.
// A program that is missing or hangs fails the test.
func try(t *testing.T, program string, args ...string) (output string, status int) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), commandTimeout)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	// Under `make e2e`, the outer make's flags would reach the makefiles that tests run.
	cmd.Env = append(os.Environ(), "MAKEFLAGS=")
	cmd.WaitDelay = time.Second
	out, err := cmd.CombinedOutput()
	var exit *exec.ExitError
	switch {
	case ctx.Err() != nil:
		t.Fatalf("%s did not finish in %v:\n%s", program, commandTimeout, out)
	case errors.As(err, &exit):
		return string(out), exit.ExitCode()
	case err != nil:
		t.Fatalf("%v; .ci/run lists the packages that these tests need", err)
	}
	return string(out), 0
}

// run is try for a program that must succeed.
func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, status := try(t, program, args...)
	if status != 0 {
		t.Fatalf("%s %s: exit status %d\n%s", program, strings.Join(args, " "), status, out)
	}
	return out
}

// zpost runs the binary under test, which must succeed.
func zpost(t *testing.T, args ...string) string {
	t.Helper()
	return run(t, zpostPath(t), args...)
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// requireText fails unless text holds each of wanted.
func requireText(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("missing %q in:\n%s", want, text)
		}
	}
}
