package drivers

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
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
	// Unknown is a function that may be a stub, under the code that the compiler added to it.
	Unknown State = "unknown"
)

// maxErrno is the largest error number of any C library that Zephyr uses, rounded up.
const maxErrno = 255

// ErrNoDecoder is in the error about the code of a machine that zpost does not read.
var ErrNoDecoder = code.ErrNoDecoder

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
	if isFilledAtRunTime(img, api, slots) {
		return nil, fmt.Errorf("%s lies in RAM and starts as zeros, so its operations are set at run time", cmp.Or(firmware.SourceName(api.Symbol), "the API struct"))
	}
	operations, instrumented := make([]Operation, len(slots)), instrumentation(img) != ""
	for i, slot := range slots {
		o := &operations[i]
		if o.Name, o.Addr, o.State = slot.Name, slot.Addr, Null; slot.Addr == 0 {
			continue
		}
		o.State, o.Function = Implemented, firmware.SourceName(slot.Function)
		program, err := b.Code()
		if err != nil {
			continue // see WhyNoStubs
		}
		value, isConstant := program.OnlyReturns(slot.Addr)
		if isConstant && value < 0 && value >= -maxErrno && returnsSigned(api.Type, slot.Name) {
			o.State, o.Returns, o.Errno = Stub, value, errnoName(-value, b.ImageConfig())
		} else if !isConstant && instrumented {
			o.State = Unknown
		}
	}
	return operations, nil
}

// isFilledAtRunTime reports a variable that the image gives no operation. A
// constant that lacks them all is empty for good.
func isFilledAtRunTime(img *elfparse.Image, api apisections.API, slots []apisections.Operation) bool {
	if len(slots) == 0 || slices.ContainsFunc(slots, func(slot apisections.Operation) bool { return slot.Addr != 0 }) {
		return false
	}
	_, inRAM := img.Footprint(api.Addr)
	variable, err := img.VariableAt(api.Addr)
	return inRAM && (err != nil || !variable.Type.Const)
}

// instrumentation names what has the compiler add code to every function, or is "".
func instrumentation(img *elfparse.Image) string {
	for _, kind := range []struct {
		name    string
		symbols []string
	}{
		{"coverage", []string{"CONFIG_COVERAGE", "__gcov_init", "__gcov_merge_add", "llvm_gcov_init", "__llvm_profile_runtime", "__sanitizer_cov_trace_pc"}},
		{"function tracing", []string{"__cyg_profile_func_enter", "__gnu_mcount_nc"}},
		{"stack canaries", []string{"CONFIG_STACK_CANARIES_ALL"}},
	} {
		if slices.ContainsFunc(kind.symbols, func(name string) bool { _, found := img.Symbol(name); return found }) {
			return kind.name
		}
	}
	return ""
}

// WhyNoStubs says why the image's stubs cannot be told from its other functions, or is nil.
func WhyNoStubs(b *firmware.Build) error {
	img, err := b.Image()
	if err != nil {
		return err
	}
	if kind := instrumentation(img); kind != "" {
		return fmt.Errorf("the image is built with %s, which adds code to every function", kind)
	}
	_, err = b.Code()
	if errors.Is(err, code.ErrNoDecoder) {
		return fmt.Errorf("%w, so every function counts as implemented", err)
	}
	return err
}

// Disassemble lists the code of an operation. In a partial link, where a
// function has no address yet, it starts at 0.
func Disassemble(b *firmware.Build, o Operation) ([]code.Line, error) {
	if o.State == Null {
		return nil, nil
	}
	program, err := b.Code()
	if err != nil {
		return nil, fmt.Errorf("%w; use your toolchain's objdump", err)
	}
	lines, err := program.Disassemble(o.Addr)
	if program.Image.Relocatable() {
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
