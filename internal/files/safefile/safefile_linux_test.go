package safefile

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

func TestFullDiskLeavesTheEarlierFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, Write(path, []byte("old")))
	// A limit on file size fails a write halfway, as a full disk does.
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max}))
	err := Write(path, make([]byte, 2<<20))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	if err == nil || !strings.Contains(err.Error(), "free space") {
		t.Errorf("got %v", err)
	}
	expectOnly(t, path, "old")
}

func TestReadOnlyDirectoryLeavesTheEarlierFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	must(t, Write(path, []byte("old")))
	must(t, os.Chmod(dir, 0o555))
	t.Cleanup(func() { must(t, os.Chmod(dir, 0o755)) })
	failed := make(chan error)
	go func() {
		// Root may write anywhere, so this one thread gives that up. It ends with the goroutine.
		runtime.LockOSThread()
		const nobody = 65534
		_, _, _ = syscall.RawSyscall(syscall.SYS_SETFSUID, nobody, 0, 0)
		failed <- Write(path, []byte("new"))
	}()
	if err := <-failed; err == nil || !strings.Contains(err.Error(), "make its directory writable") {
		t.Errorf("got %v", err)
	}
	expectOnly(t, path, "old")
}

func TestLinkAndModeSurvive(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "out"), filepath.Join(t.TempDir(), "link")
	must(t, WriteAll(File{Path: path, Data: []byte("old"), Mode: 0o700}))
	must(t, os.Symlink(path, link))
	must(t, Write(link, []byte("new")))
	expectOnly(t, path, "new")
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o700 {
		t.Errorf("mode %v, error %v", info.Mode(), err)
	}
}
