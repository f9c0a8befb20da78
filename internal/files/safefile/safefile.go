// Package safefile writes output files whole or not at all.
package safefile

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
)

// File is one output.
type File struct {
	Path string
	Data []byte
	// Mode is for a file that does not exist yet; 0 means 0666 less the umask.
	Mode fs.FileMode
}

// Write replaces the file at path with data; see [WriteAll].
func Write(path string, data []byte) error {
	return WriteAll(File{Path: path, Data: data})
}

// WriteAll replaces each file by renaming a complete copy over it, and only
// once every copy is written. A file whose content would not change is left
// untouched, so that nothing is rebuilt for it.
func WriteAll(files ...File) error {
	var staged []stagedFile
	defer func() {
		for _, s := range staged {
			if s.temporary != "" {
				_ = os.Remove(s.temporary)
			}
		}
	}()
	for _, f := range files {
		s, err := stage(f)
		staged = append(staged, s)
		if err != nil {
			return failure(f.Path, err)
		}
	}
	for i, s := range staged {
		var err error
		switch {
		case s.stream:
			err = appendTo(s.target, files[i].Data)
		case s.temporary != "":
			err = os.Rename(s.temporary, s.target)
		}
		if err != nil {
			return failure(files[i].Path, err)
		}
		staged[i].temporary = ""
	}
	return nil
}

type stagedFile struct {
	target    string
	temporary string // empty if there is nothing to rename
	stream    bool   // a pipe or device such as /dev/stdout, which cannot be replaced
}

func stage(f File) (stagedFile, error) {
	s := stagedFile{target: f.Path}
	info, err := os.Stat(f.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return s, err
	case info.IsDir():
		return s, syscall.EISDIR
	case !info.Mode().IsRegular():
		s.stream = true
		return s, nil
	case info.Size() == int64(len(f.Data)) && holds(f.Path, f.Data):
		return s, nil
	default:
		// Replace what a link points to, not the link.
		if s.target, err = filepath.EvalSymlinks(f.Path); err != nil {
			return s, err
		}
	}
	mode := f.Mode
	if mode == 0 {
		mode = 0o666
	}
	name := filepath.Join(filepath.Dir(s.target), fmt.Sprintf(".zpost-%016x.tmp", rand.Uint64()))
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return s, err
	}
	s.temporary = name
	if info != nil {
		// Not every file system has modes, and the content matters more.
		_ = temporary.Chmod(info.Mode().Perm())
	}
	return s, writeAndClose(temporary, f.Data)
}

func holds(path string, data []byte) bool {
	old, err := os.ReadFile(path)
	return err == nil && bytes.Equal(old, data)
}

func appendTo(path string, data []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return writeAndClose(f, data)
}

func writeAndClose(f *os.File, data []byte) error {
	_, err := f.Write(data)
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	return err
}

func failure(path string, err error) error {
	// The inner errors name the temporary file, which would only confuse.
	if inner := errors.Unwrap(err); inner != nil {
		err = inner
	}
	cure := "check the path and the free space"
	switch {
	case errors.Is(err, fs.ErrNotExist):
		cure = "create its directory first"
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		cure = "make its directory writable or choose another"
	case errors.Is(err, syscall.EISDIR):
		cure = "name a file"
	}
	return fmt.Errorf("%s: cannot be written: %w; %s", path, err, cure)
}
