package safefile

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestASignalLeavesNoTemporaryFile(t *testing.T) {
	const variable = "SAFEFILE_TEST_OUTPUT"
	if path := os.Getenv(variable); path != "" {
		for data := make([]byte, 4<<20); ; data[0]++ {
			must(t, Write(path, data))
		}
	}
	dir := t.TempDir()
	temporaries := func() []string {
		names, err := filepath.Glob(filepath.Join(dir, ".zpost-*"))
		must(t, err)
		return names
	}
	writer := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	writer.Env = append(os.Environ(), variable+"="+filepath.Join(dir, "out"))
	must(t, writer.Start())
	for len(temporaries()) == 0 {
		time.Sleep(100 * time.Microsecond)
	}
	must(t, writer.Process.Signal(syscall.SIGTERM))
	_ = writer.Wait() // its status is the result
	if status := writer.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGTERM || len(temporaries()) > 0 {
		t.Errorf("it ended with %v and left %v", writer.ProcessState, temporaries())
	}
}
