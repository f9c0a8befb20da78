package die

import (
	"bytes"
	"encoding/binary"
)

// cursor reads numbers from a section. A read past the end gives zero and sets
// failed, so callers check once after a run of reads.
type cursor struct {
	data      []byte
	pos       int
	bigEndian bool
	failed    bool
}

func (s *Sections) cursor(data []byte, pos uint64) cursor {
	c := cursor{data: data, bigEndian: s.BigEndian}
	c.skip(pos)
	return c
}

func (c *cursor) fail() {
	c.pos, c.failed = len(c.data), true
}

func (c *cursor) done() bool { return c.pos >= len(c.data) }

func (c *cursor) skip(n uint64) {
	if n > uint64(len(c.data)-c.pos) {
		c.fail()
		return
	}
	c.pos += int(n)
}

func (c *cursor) byte() byte {
	if c.done() {
		c.fail()
		return 0
	}
	c.pos++
	return c.data[c.pos-1]
}

// uint reads an unsigned number of up to eight bytes.
func (c *cursor) uint(size int) uint64 {
	if size > len(c.data)-c.pos {
		c.fail()
		return 0
	}
	b := c.data[c.pos : c.pos+size]
	c.pos += size
	if size == 4 && !c.bigEndian {
		return uint64(binary.LittleEndian.Uint32(b))
	}
	var n uint64
	for i, digit := range b {
		if c.bigEndian {
			n = n<<8 | uint64(digit)
		} else {
			n |= uint64(digit) << (8 * i)
		}
	}
	return n
}

func (c *cursor) uleb() uint64 {
	n, _ := c.leb()
	return n
}

func (c *cursor) sleb() int64 {
	n, bits := c.leb()
	if bits >= 64 {
		return int64(n)
	}
	return int64(n) << (64 - bits) >> (64 - bits)
}

func (c *cursor) leb() (n uint64, bits uint) {
	const longest = 19 * 7 // holds a 128-bit constant
	for bits < longest {
		b := c.byte()
		n |= uint64(b&0x7f) << bits
		bits += 7
		if b < 0x80 {
			return n, bits
		}
	}
	c.fail()
	return 0, bits
}

// text reads a string that ends in a zero byte.
func (c *cursor) text() []byte {
	length := bytes.IndexByte(c.data[c.pos:], 0)
	if length < 0 {
		c.fail()
		return nil
	}
	c.pos += length + 1
	return c.data[c.pos-length-1 : c.pos-1]
}

// enter reads the length that opens a unit or a table and confines the cursor
// to it. It returns the size of an offset there: 4, or 8 in 64-bit DWARF.
func (c *cursor) enter() (offsetSize int) {
	length, offsetSize := c.uint(4), 4
	if length == 0xffffffff {
		length, offsetSize = c.uint(8), 8
	}
	if length > uint64(len(c.data)-c.pos) {
		c.fail()
		return offsetSize
	}
	c.data = c.data[:c.pos+int(length)]
	return offsetSize
}
