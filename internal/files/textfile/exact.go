package textfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"unsafe"
)

// ReadExact returns a regular file of at most limit bytes, not decoded. Its errors leave out the path.
func ReadExact(path string, limit int64) (string, error) {
	info, err := os.Stat(path) // before opening, which would wait on a pipe
	switch {
	case err != nil:
		return "", WithoutPath(err)
	case !info.Mode().IsRegular():
		return "", errors.New("not a regular file")
	case info.Size() > limit:
		return "", fmt.Errorf("larger than the limit of %d MiB", limit>>20)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", WithoutPath(err)
	}
	data := make([]byte, info.Size())
	_, err = io.ReadFull(file, data)
	// Nothing else holds data, so the string cannot change; a copy would double the memory.
	return unsafe.String(unsafe.SliceData(data), len(data)), WithoutPath(errors.Join(err, file.Close()))
}
