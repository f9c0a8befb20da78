package dt

import (
	"errors"
	"fmt"
	"io"
	"os"
	"unsafe"

	"zpost/internal/files/textfile"
)

// rebuild is the cure for a missing or damaged file of a build.
const rebuild = "configure the build again to regenerate it (west build --pristine)"

// readFile returns the content of a regular file of at most limit bytes.
func readFile(path string, limit int64) (string, error) {
	info, err := os.Stat(path) // before opening, which would wait on a pipe
	switch {
	case err != nil:
		return "", textfile.WithoutPath(err)
	case !info.Mode().IsRegular():
		return "", errors.New("not a regular file")
	case info.Size() > limit:
		return "", fmt.Errorf("larger than the limit of %d MiB", limit>>20)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", textfile.WithoutPath(err)
	}
	data := make([]byte, info.Size())
	_, err = io.ReadFull(file, data)
	// Nothing else holds data, so the string cannot change; a copy would double the memory.
	return unsafe.String(unsafe.SliceData(data), len(data)), textfile.WithoutPath(errors.Join(err, file.Close()))
}

// fileError names the file, the cause and the cure.
func fileError(path string, cause error, cure string) error {
	return fmt.Errorf("%s: %w; %s", path, cause, cure)
}
