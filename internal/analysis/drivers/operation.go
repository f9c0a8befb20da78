package drivers

import (
	"strconv"
	"strings"

	"zpost/apisections"
	"zpost/elfparse"
	"zpost/internal/code"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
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

// Operation is one function pointer of a device's API struct.
type Operation struct {
	Name     string  `json:"name"`
	State    State   `json:"state"`
	Function *string `json:"function"`
	// Returns is the number that a stub returns, and Error its name in errno.h.
	Returns *int32  `json:"returns"`
	Error   *string `json:"error"`
	Addr    uint64  `json:"-"`
}

// ErrorText spells what a stub returns as C does: "-ENOSYS", or "-1".
func (o Operation) ErrorText() string {
	switch {
	case o.Error != nil:
		return "-" + *o.Error
	case o.Returns != nil:
		return strconv.Itoa(int(*o.Returns))
	}
	return ""
}

// Operations lists the operations of api in the struct's order. A null API has none.
func Operations(b *firmware.Build, api apisections.API) ([]Operation, error) {
	catalog, err := b.Catalog()
	if err != nil {
		return nil, err
	}
	slots, err := catalog.Operations(api)
	if err != nil {
		return nil, err
	}
	img, _ := b.Image() // the catalog has loaded it
	operations := make([]Operation, len(slots))
	for i, slot := range slots {
		o := &operations[i]
		if o.Name, o.Addr, o.State = slot.Name, slot.Addr, Null; slot.Addr == 0 {
			continue
		}
		o.State, o.Function = Implemented, document.OrNull(readable(slot.Function))
		value, isConstant := code.Constant(img, slot.Addr)
		if isConstant && value < 0 && value >= -maxErrno && returnsSigned(api.Type, slot.Name) {
			o.State, o.Returns, o.Error = Stub, &value, document.OrNull(errnoName(-value, usesHostErrno(img)))
		}
	}
	return operations, nil
}

// WhyNoStubs says why no operation of the image can be told to be a stub, or is "".
func WhyNoStubs(img *elfparse.Image) string {
	if code.Reads(img) {
		return ""
	}
	return "stubs are unknown: " + img.Arch() + " code is not read, so every function counts as implemented"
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

// usesHostErrno reports a native simulator that is linked with Linux's C library.
func usesHostErrno(img *elfparse.Image) bool {
	_, native := img.Config("CONFIG_ARCH_POSIX")
	_, external := img.Config("CONFIG_EXTERNAL_LIBC")
	return native && external
}

// errnoName names the errors that stubs return. It leaves out 1, as "return -1"
// seldom means EPERM.
func errnoName(number int32, host bool) string {
	switch {
	case number == 38 && host, number == 88 && !host:
		return "ENOSYS"
	case number == 95 && host, number == 134 && !host:
		return "ENOTSUP"
	}
	switch number {
	case 2:
		return "ENOENT"
	case 5:
		return "EIO"
	case 6:
		return "ENXIO"
	case 11:
		return "EAGAIN"
	case 12:
		return "ENOMEM"
	case 13:
		return "EACCES"
	case 14:
		return "EFAULT"
	case 16:
		return "EBUSY"
	case 19:
		return "ENODEV"
	case 22:
		return "EINVAL"
	case 30:
		return "EROFS"
	case 61:
		return "ENODATA"
	case 95:
		return "EOPNOTSUPP"
	}
	return ""
}
