package safefile

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expectOnly also proves that no temporary file is left.
func expectOnly(t *testing.T, path, content string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if data, _ := os.ReadFile(path); string(data) != content || len(entries) != 1 {
		t.Errorf("want only %s holding %q; the directory has %v", path, content, entries)
	}
}

func TestUnchangedFileIsLeftUntouched(t *testing.T) {
	path, past := filepath.Join(t.TempDir(), "out"), time.Unix(1e9, 0)
	must(t, Write(path, []byte("same")))
	must(t, os.Chtimes(path, past, past))
	must(t, Write(path, []byte("same")))
	if info, err := os.Stat(path); err != nil || !info.ModTime().Equal(past) {
		t.Errorf("the file was touched: %v", err)
	}
	must(t, Write(path, []byte("next")))
	expectOnly(t, path, "next")
}

func TestOneFailureLeavesEveryFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, Write(path, []byte("old")))
	if WriteAll(File{Path: path, Data: []byte("new")}, File{Path: filepath.Dir(path)}) == nil {
		t.Error("a directory was accepted as an output")
	}
	expectOnly(t, path, "old")
}

// Whatever a reader can see in mid-write is also all that a kill can leave.
func TestReadersSeeOnlyWholeFilesWhileWritersRace(t *testing.T) {
	const size = 1 << 18
	path := filepath.Join(t.TempDir(), "out")
	must(t, Write(path, make([]byte, size)))
	var group sync.WaitGroup
	for writer := range 4 {
		group.Go(func() {
			for range 20 {
				if err := Write(path, bytes.Repeat([]byte{byte(writer)}, size)); err != nil {
					t.Error(err)
				}
				if data, err := os.ReadFile(path); err != nil || len(data) != size || bytes.Count(data, data[:1]) != size {
					t.Errorf("read a partial or mixed file of %d bytes: %v", len(data), err)
				}
			}
		})
	}
	group.Wait()
}
