package safefile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"zpost/internal/files/textfile"
)

// StandardOutput is the path that stands for it.
const StandardOutput = "-"

// maxLinks is Linux's limit on a chain of symbolic links.
const maxLinks = 40

// destination is where a path leads.
type destination struct {
	File
	// target is the path behind all links. It need not exist yet.
	target string
	// existing describes the target, or is nil.
	existing fs.FileInfo
	// stream marks a pipe, a device or an open descriptor, which is written through and never replaced.
	stream bool
}

func destinationOf(f File) (d destination, err error) {
	d = destination{File: f, stream: f.Path == StandardOutput}
	if d.stream {
		return d, nil
	}
	switch d.existing, err = os.Stat(f.Path); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return d, err
	case d.existing.IsDir():
		return d, syscall.EISDIR
	case !d.existing.Mode().IsRegular():
		d.stream = true
		return d, nil
	}
	d.target, d.stream, err = followLinks(f.Path)
	return d, err
}

// followLinks also follows a link to nothing. It stops at an open descriptor,
// such as /dev/stdout leads to: the file behind that is the shell's.
func followLinks(path string) (target string, isDescriptor bool, err error) {
	for range maxLinks {
		dir, name := filepath.Split(path)
		if dir, err = filepath.EvalSymlinks(dir + "."); err != nil {
			return "", false, err
		}
		path = filepath.Join(dir, name)
		if absolute, _ := filepath.Abs(dir); absolute == "/dev/fd" || strings.HasPrefix(absolute, "/proc/") && filepath.Base(absolute) == "fd" {
			return path, true, nil
		}
		next, notLink := os.Readlink(path)
		switch {
		case notLink != nil:
			return path, false, nil //nolint:nilerr // The chain ends here.
		case filepath.IsAbs(next):
			path = next
		default:
			path = dir + string(filepath.Separator) + next // not cleaned, as ".." may follow a link
		}
	}
	return "", false, syscall.ELOOP
}

// IsStandardOutput reports whether writing to path is writing to standard output.
func IsStandardOutput(path string) bool {
	d, err := destinationOf(File{Path: path})
	return err == nil && d.standardStream() == os.Stdout
}

// standardStream gives standard output or error if the destination is that, or nil.
func (d destination) standardStream() *os.File {
	if d.Path == StandardOutput {
		return os.Stdout
	}
	for _, standard := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := standard.Stat(); d.stream && err == nil && os.SameFile(info, d.existing) {
			return standard
		}
	}
	return nil
}

func (d destination) writeThrough() error {
	// A descriptor of our own would not move the position that the shell writes at next.
	if standard := d.standardStream(); standard != nil {
		_, err := standard.Write(d.Data)
		return err
	}
	f, err := textfile.OpenFile(d.Path, os.O_WRONLY|os.O_APPEND)
	if err != nil {
		return err
	}
	return writeAndClose(f, d.Data)
}

func (d destination) isUnchanged() bool {
	if d.existing == nil || d.existing.Size() != int64(len(d.Data)) {
		return false
	}
	old, err := os.ReadFile(d.target)
	return err == nil && bytes.Equal(old, d.Data)
}
