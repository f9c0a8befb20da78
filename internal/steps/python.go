package steps

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
)

// python runs the real interpreter and returns its exit code.
func (d *Dispatcher) python(args []string, stdout, stderr io.Writer) (int, error) {
	// The terminal sends Ctrl-C to the child too, which may be a debugger that lives on.
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	terminated, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()

	child := exec.CommandContext(terminated, d.Python, args...)
	child.Stdin, child.Stdout, child.Stderr = d.Stdin, stdout, stderr
	child.Cancel = func() error { return child.Process.Signal(syscall.SIGTERM) }
	err := child.Run()

	var exit *exec.ExitError
	switch {
	case err == nil:
		return 0, nil
	case !errors.As(err, &exit):
		return 0, fmt.Errorf("cannot run Python: %w; configure the build again", err)
	}
	if status, ok := exit.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return 128 + int(status.Signal()), nil // as a shell reports it
	}
	return exit.ExitCode(), nil
}
