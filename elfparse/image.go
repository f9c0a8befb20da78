// Package elfparse reads the facts that a Zephyr ELF image holds: sections,
// symbols, the values at an address, types and source lines, and the devices
// and init entries.
//
// It reads ELF32 and ELF64 in both byte orders, for any machine. In a
// relocatable image, where every section starts at 0, each section gets a
// distinct made-up address and pointers are read through their relocations, so
// callers treat it like any other image.
//
// Nothing is read before it is asked for, and an [Image] is safe for concurrent
// use. The slices and pointers that it returns are shared: do not change them.
package elfparse

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"sync/atomic"
)

const (
	maxFileSize = 2 << 30
	// maxLoaded bounds the section bytes held in memory, after decompression.
	maxLoaded = 512 << 20
)

// Image is an open ELF file.
type Image struct {
	path   string
	file   *elf.File
	closer io.Closer
	loaded atomic.Uint64
	be8    bool // big-endian Arm with little-endian code

	sections     []*Section // by ELF section index
	byAddress    []*Section // the sections that take up memory
	symbols      []Symbol
	symtab       symbolTable
	symbolPrefix string

	byName     func() map[string]int32
	placed     func() []placedSymbol
	deviceList func() (deviceLists, error)
	initTable  func() (initTable, error)
	debug      debugInfo
}

// Open opens the ELF file at path. The image must have a symbol table.
func Open(path string) (*Image, error) {
	// This comes before opening, which would wait on a named pipe.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: not a regular file; name an ELF image such as zephyr/zephyr.elf", path)
	}
	f, err := os.Open(path)
	if err != nil {
		var pathErr *fs.PathError
		if errors.As(err, &pathErr) {
			err = pathErr.Err
		}
		return nil, fmt.Errorf("%s: %w; check the path, and that the build has linked this image", path, err)
	}
	img, err := openFile(path, f)
	if err != nil {
		_ = f.Close()
		return nil, err
	}
	img.closer = f
	return img, nil
}

func openFile(path string, f *os.File) (*Image, error) {
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	return newImage(path, f, uint64(info.Size()))
}

// Parse reads an image that is already in memory. Errors call it name.
func Parse(name string, data []byte) (*Image, error) {
	return newImage(name, bytes.NewReader(data), uint64(len(data)))
}

func newImage(path string, r io.ReaderAt, size uint64) (*Image, error) {
	img := &Image{path: path}
	if size > maxFileSize {
		return nil, img.errorf("the file is over the size limit of %d GiB; check that it is a firmware image", maxFileSize>>30)
	}
	if err := img.readHeaders(r); err != nil {
		return nil, err
	}
	if err := img.readSections(size); err != nil {
		return nil, err
	}
	if img.debugOnly() {
		return nil, img.errorf("the file holds only debug information, as from objcopy --only-keep-debug, and none of the image's code or data; " +
			"use the zephyr.elf that it was made from")
	}
	if err := img.readSymbols(); err != nil {
		return nil, err
	}
	img.byName = sync.OnceValue(img.indexNames)
	img.placed = sync.OnceValue(img.indexAddresses)
	img.deviceList = sync.OnceValues(img.readDeviceLists)
	img.initTable = sync.OnceValues(img.readInitTable)
	return img, nil
}

func (img *Image) readHeaders(r io.ReaderAt) (err error) {
	var magic [len(elf.ELFMAG)]byte
	if _, err := r.ReadAt(magic[:], 0); err != nil || string(magic[:]) != elf.ELFMAG {
		return img.errorf("not an ELF file; name a build directory or an image such as zephyr/zephyr.elf")
	}
	// debug/elf is not hardened against damaged input.
	defer func() {
		if cause := recover(); cause != nil {
			err = img.damaged("%v", cause)
		}
	}()
	img.file, err = elf.NewFile(r)
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return img.cutShort()
	case err != nil:
		return img.damaged("%v", err)
	}
	const flagsOffset, armBE8 = 36, 0x00800000
	var flags [4]byte
	if _, err := r.ReadAt(flags[:], flagsOffset); err == nil && img.file.Machine == elf.EM_ARM {
		img.be8 = img.file.ByteOrder.Uint32(flags[:])&armBE8 != 0
	}
	return nil
}

// Close releases the file. Values that were already returned stay valid.
func (img *Image) Close() error {
	if img.closer == nil {
		return nil
	}
	return img.closer.Close()
}

// Path is the name that the image was opened by.
func (img *Image) Path() string { return img.path }

// ByteOrder is the target's byte order.
func (img *Image) ByteOrder() binary.ByteOrder { return img.file.ByteOrder }

// CodeOrder is the byte order of instructions, which is little-endian on some
// machines whose data is not.
func (img *Image) CodeOrder() binary.ByteOrder {
	if img.be8 || img.file.Machine == elf.EM_AARCH64 || img.file.Machine == elf.EM_RISCV {
		return binary.LittleEndian
	}
	return img.file.ByteOrder
}

// Relocatable reports a partial link, such as native_sim's zephyr.elf.
func (img *Image) Relocatable() bool { return img.file.Type == elf.ET_REL }

// WordSize is the size of a target pointer: 4 or 8.
func (img *Image) WordSize() int {
	if img.file.Class == elf.ELFCLASS64 {
		return 8
	}
	return 4
}

func (img *Image) word() uint64 { return uint64(img.WordSize()) }

// Arch names the machine as Zephyr's arch directories do: "arm", "arm64",
// "riscv", "x86", "xtensa" and so on. [Image.WordSize] tells the 32-bit and
// 64-bit forms of "riscv" and "x86" apart.
func (img *Image) Arch() string {
	switch machine := img.file.Machine; machine {
	case elf.EM_AARCH64:
		return "arm64"
	case elf.EM_386, elf.EM_486, elf.EM_X86_64:
		return "x86"
	case elf.EM_ARC_COMPACT, elf.EM_ARC_COMPACT2, emARCv3x64, emARCv3x32:
		return "arc"
	case elf.EM_ALTERA_NIOS2:
		return "nios2"
	case elf.EM_SPARC32PLUS, elf.EM_SPARCV9:
		return "sparc"
	default:
		if name, known := strings.CutPrefix(machine.String(), "EM_"); known && !strings.Contains(name, "+") {
			return strings.ToLower(name)
		}
		return fmt.Sprintf("machine-%d", machine)
	}
}

const (
	emARCv3x64 elf.Machine = 253
	emARCv3x32 elf.Machine = 255
)

func (img *Image) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", img.path, fmt.Errorf(format, args...))
}

func (img *Image) damaged(format string, args ...any) error {
	return img.errorf("the ELF file is damaged (%s); rebuild it", fmt.Sprintf(format, args...))
}

func (img *Image) cutShort() error {
	return img.errorf("the ELF file is cut short (truncated); rebuild it or copy it again")
}
