package textfile

import (
	"bufio"
	"encoding/binary"
	"io"

	"golang.org/x/text/encoding/unicode"
)

// Stream converts UTF-16 to UTF-8 as it is read, for text of any size. It leaves
// line ends and byte order marks to the caller.
func Stream(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	start, _ := in.Peek(2) // the next read meets the error again
	switch utf16Order(start) {
	case binary.LittleEndian:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(in)
	case binary.BigEndian:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(in)
	}
	return in
}
