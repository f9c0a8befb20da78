package drivers

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"zpost/apisections"
	"zpost/elfparse"
	"zpost/internal/code"
	"zpost/internal/firmware"
	"zpost/internal/read/kconfig"
)

// State says what stands behind an operation.
type State string

// The states. A function whose code is not read counts as implemented.
const (
	Implemented State = "implemented"
	Stub        State = "stub" // it only returns an error
	Null        State = "null"
)

// maxErrno is the largest error number of any C library that Zephyr uses, rounded up.
const maxErrno = 255

// ErrNotDecoded is in the error about code that zpost has no full decoder for.
var ErrNotDecoded = code.ErrNotDecoded

// Operation is one function pointer of a device's API struct.
type Operation struct {
	Name  string
	State State
	Addr  uint64
	// Function is "" if no symbol names it.
	Function string
	// Returns is the number that a stub returns, and Errno its name in errno.h, or "".
	Returns int32
	Errno   string
}

// operationReaders reads each API struct at most once, by its address.
type operationReaders map[uint64]func() ([]Operation, error)

// Operations lists a device's operations in the struct's order. A null API has none.
func Operations(b *firmware.Build, d *firmware.Device) ([]Operation, error) {
	readers, err := firmware.Once(b, func(b *firmware.Build) (operationReaders, error) {
		devices, err := b.AllDevices()
		readers := operationReaders{}
		for i, d := range devices {
			if readers[d.API] == nil {
				readers[d.API] = sync.OnceValues(func() ([]Operation, error) { return readOperations(b, devices[i].APIStruct()) })
			}
		}
		return readers, err
	})
	if err != nil {
		return nil, err
	}
	return readers[d.API]()
}

func readOperations(b *firmware.Build, api apisections.API) ([]Operation, error) {
	img, _ := b.Image()       // the API is from it
	catalog, _ := b.Catalog() // likewise
	slots, err := catalog.Operations(api)
	if err != nil {
		return nil, err
	}
	operations := make([]Operation, len(slots))
	for i, slot := range slots {
		o := &operations[i]
		if o.Name, o.Addr, o.State = slot.Name, slot.Addr, Null; slot.Addr == 0 {
			continue
		}
		o.State, o.Function = Implemented, firmware.SourceName(slot.Function)
		value, isConstant := code.Constant(img, slot.Addr)
		if isConstant && value < 0 && value >= -maxErrno && returnsSigned(api.Type, slot.Name) {
			o.State, o.Returns, o.Errno = Stub, value, errnoName(-value, b.ImageConfig())
		}
	}
	return operations, nil
}

// WhyNoStubs says why no operation of the image can be told to be a stub, or is nil.
func WhyNoStubs(b *firmware.Build) error {
	img, err := b.Image()
	if err != nil || code.Reads(img) {
		return err
	}
	return fmt.Errorf("%s code is not read, so every function counts as implemented", img.Arch())
}

// Disassemble lists the code of an operation. In a partial link, where a
// function has no address yet, it starts at 0.
func Disassemble(b *firmware.Build, o Operation) ([]code.Line, error) {
	if o.State == Null {
		return nil, nil
	}
	img, _ := b.Image() // the operation is from it
	lines, err := code.Disassemble(img, o.Addr)
	if errors.Is(err, ErrNotDecoded) {
		function, _ := img.SymbolAt(o.Addr) // Disassemble has found it
		return nil, fmt.Errorf("%w; use your toolchain's objdump --disassemble=%s", err, function.Name)
	}
	if img.Relocatable() {
		for i := range lines {
			lines[i].Addr -= o.Addr
		}
	}
	return lines, err
}

// returnsSigned keeps an operation that returns UINT32_MAX from passing for one that returns -1.
func returnsSigned(t *elfparse.Type, operation string) bool {
	for name := range strings.SplitSeq(operation, ".") {
		field, found := t.Field(name)
		if !found {
			return false
		}
		t = field.Type
	}
	return t.Elem != nil && t.Elem.Elem != nil && t.Elem.Elem.Signed
}

// errnoName names the errors that stubs return. It leaves out 1, as "return -1"
// seldom means EPERM.
func errnoName(number int32, config kconfig.Config) string {
	names := map[int32]string{
		2: "ENOENT", 5: "EIO", 6: "ENXIO", 11: "EAGAIN", 12: "ENOMEM", 13: "EACCES", 14: "EFAULT",
		16: "EBUSY", 19: "ENODEV", 22: "EINVAL", 30: "EROFS", 61: "ENODATA",
	}
	if config.Enabled("ARCH_POSIX") && config.Enabled("EXTERNAL_LIBC") { // a simulator with Linux's C library
		names[38], names[95] = "ENOSYS", "ENOTSUP"
	} else {
		names[88], names[95], names[134] = "ENOSYS", "EOPNOTSUPP", "ENOTSUP"
	}
	return names[number]
}
