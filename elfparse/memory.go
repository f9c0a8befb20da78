package elfparse

import (
	"bytes"
	"debug/elf"
)

const (
	maxString = 4096
	// maxZeros bounds a read from a section that has no stored bytes.
	maxZeros = 1 << 20
)

// Bytes returns the size bytes at addr, which must lie in one section.
func (img *Image) Bytes(addr, size uint64) ([]byte, error) {
	if size == 0 {
		return nil, nil
	}
	s := img.SectionAt(addr)
	if s == nil || size > s.Size-(addr-s.Addr) {
		return nil, img.errorf("no section holds the %d bytes at %#x", size, addr)
	}
	if s.NoBits {
		if size > maxZeros {
			return nil, img.errorf("section %s stores no bytes for %#x", s.Name, addr)
		}
		return make([]byte, size), nil
	}
	data, err := img.contents(s)
	if err != nil {
		return nil, err
	}
	start, end := addr-s.Addr, addr-s.Addr+size
	if end > uint64(len(data)) {
		return nil, img.damaged("section %q is shorter than its header says", s.Name)
	}
	return data[start:end:end], nil
}

// Uint returns the unsigned integer of size bytes (1 to 8) at addr. A value
// that waits for a relocation which cannot be resolved is an error, never 0.
func (img *Image) Uint(addr uint64, size int) (uint64, error) {
	if size < 1 || size > 8 {
		return 0, img.errorf("cannot read an integer of %d bytes", size)
	}
	data, err := img.Bytes(addr, uint64(size))
	if err != nil {
		return 0, err
	}
	if img.file.Type != elf.ET_EXEC {
		s := img.SectionAt(addr)
		if cause, open := s.unresolved[addr-s.Addr]; open {
			return 0, img.errorf("the relocation at %s+%#x cannot be resolved: %s; use the fully linked image",
				s.Name, addr-s.Addr, cause)
		}
	}
	return img.decode(data), nil
}

func (img *Image) decode(data []byte) uint64 {
	switch len(data) {
	case 4:
		return uint64(img.file.ByteOrder.Uint32(data))
	case 8:
		return img.file.ByteOrder.Uint64(data)
	}
	var value uint64
	for i := range data {
		if img.file.Data == elf.ELFDATA2LSB {
			i = len(data) - 1 - i
		}
		value = value<<8 | uint64(data[i])
	}
	return value
}

// Pointer returns the target pointer stored at addr.
func (img *Image) Pointer(addr uint64) (uint64, error) {
	return img.Uint(addr, img.WordSize())
}

// CodePointer returns the function pointer stored at addr as the address of
// the function's first byte, which on Arm means without the Thumb bit.
func (img *Image) CodePointer(addr uint64) (uint64, error) {
	pointer, err := img.Pointer(addr)
	if img.file.Machine == elf.EM_ARM {
		pointer &^= 1
	}
	return pointer, err
}

// String returns the C string that starts at addr.
func (img *Image) String(addr uint64) (string, error) {
	s := img.SectionAt(addr)
	if s == nil {
		return "", img.errorf("no section holds a string at %#x", addr)
	}
	data, err := img.Bytes(addr, min(maxString, s.Size-(addr-s.Addr)))
	if err != nil {
		return "", err
	}
	text, _, ended := bytes.Cut(data, []byte{0})
	if !ended {
		return "", img.errorf("the string at %#x does not end within its section or the limit of %d bytes", addr, maxString)
	}
	return string(text), nil
}

// FileOffset returns where in the file the size bytes at addr are stored.
func (img *Image) FileOffset(addr, size uint64) (uint64, error) {
	s := img.SectionAt(addr)
	if s == nil || s.NoBits || s.header.Flags&elf.SHF_COMPRESSED != 0 || size > s.Size-(addr-s.Addr) {
		return 0, img.errorf("the file does not store the %d bytes at %#x", size, addr)
	}
	return s.header.Offset + addr - s.Addr, nil
}
