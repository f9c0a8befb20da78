package main

import (
	"fmt"
	"os/exec"
	"strings"
)

// A program runs with args in dir.
type program func(dir string, args ...string) outcome

type outcome struct {
	stdout, stderr string
	code           int
	err            error // unless the code is 0
}

// programAt returns the program at path, with env added to its environment.
func programAt(path string, env ...string) program {
	return func(dir string, args ...string) outcome {
		var stdout, stderr strings.Builder
		cmd := exec.Command(path, args...)
		cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
		cmd.Env = append(append(cmd.Environ(), "LC_ALL=C"), env...)
		err := cmd.Run()
		if err != nil {
			err = fmt.Errorf("%s: %w: %s", cmd, err, strings.TrimSpace(stderr.String()))
		}
		return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode(), err}
	}
}
