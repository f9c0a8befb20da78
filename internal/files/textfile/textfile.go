// Package textfile reads text as people's editors and shells save it.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf16"
)

const maxSize = 256 << 20

// Read returns the file at path, decoded by [Decode].
func Read(path string) (string, error) {
	f, err := OpenFile(path, os.O_RDONLY)
	if err != nil {
		return "", failure(path, err)
	}
	defer func() { _ = f.Close() }()
	var buffer bytes.Buffer
	if info, err := f.Stat(); err == nil {
		if info.Size() > maxSize {
			return "", tooLarge(path)
		}
		buffer.Grow(int(info.Size()) + bytes.MinRead)
	}
	return readInto(&buffer, path, f)
}

// ReadFrom is [Read] for a stream, which errors call name.
func ReadFrom(name string, r io.Reader) (string, error) {
	return readInto(&bytes.Buffer{}, name, r)
}

func readInto(buffer *bytes.Buffer, name string, r io.Reader) (string, error) {
	if _, err := buffer.ReadFrom(io.LimitReader(r, maxSize+1)); err != nil {
		return "", failure(name, err)
	}
	if buffer.Len() > maxSize {
		return "", tooLarge(name)
	}
	return Decode(buffer.Bytes()), nil
}

func tooLarge(name string) error {
	return fmt.Errorf("%s: over the size limit of %d MiB for a text file; check that it is the right file", name, maxSize>>20)
}

func failure(name string, err error) error {
	return fmt.Errorf("%s: %w; check the path", name, WithoutPath(err))
}

// WithoutPath strips the path from an error whose message will name it anyway.
func WithoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Decode converts UTF-16 to UTF-8, drops a byte order mark and turns CRLF into LF.
func Decode(data []byte) string {
	var text string
	if order := utf16Order(data); order != nil {
		text = fromUTF16(data, order)
	} else {
		text = string(data)
	}
	return strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n")
}

// utf16Order tells UTF-16 by a text's first two bytes. It is nil for any other encoding.
func utf16Order(start []byte) binary.ByteOrder {
	switch {
	case len(start) < 2:
	case start[0] == 0xff && start[1] == 0xfe, start[0] != 0 && start[1] == 0:
		return binary.LittleEndian
	case start[0] == 0xfe && start[1] == 0xff, start[0] == 0 && start[1] != 0:
		return binary.BigEndian
	}
	return nil
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}
