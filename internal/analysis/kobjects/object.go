package kobjects

import (
	"path"
	"strings"

	"zpost/elfparse"
	"zpost/internal/files/source"
	"zpost/internal/firmware"
)

// Object is a kernel object: a variable, or a member or an element of one.
type Object struct {
	// Addr is 0 for an object that has no fixed address.
	Addr uint64
	// Name says how the source would reach it, as in "queues[2].lock".
	Name   string
	Struct string // as in "k_sem"
	Size   uint64 // in bytes; of a thread stack, the whole stack
	// Reason is why the object is not in the table, or empty if it is.
	Reason Reason

	// Type is the kernel's name for it, as in "K_OBJ_SEM" or "K_OBJ_DRIVER_UART".
	// It is empty for a device whose class is not known.
	Type        string
	Initialized bool // the kernel takes it as ready for use at boot
	// Index numbers the objects of one Type from 0, in the order of the debug
	// information. A thread's stands for it in permission sets.
	Index int
	// StackSize is 0 for a stack element that is not in an array.
	StackSize int

	variable *elfparse.Variable
}

// Reason is why an object is left out of the table. The values appear in JSON.
type Reason string

// The reasons.
const (
	ReasonNoAddress      Reason = "no-fixed-address"
	ReasonDiscarded      Reason = "discarded"
	ReasonUserMemory     Reason = "user-memory"
	ReasonKernelStack    Reason = "kernel-stack"
	ReasonNoAPI          Reason = "no-api"
	ReasonUnknownAPI     Reason = "unknown-api"
	ReasonUnion          Reason = "in-union"
	ReasonClass          Reason = "in-class"
	ReasonStaticMember   Reason = "static-member"
	ReasonVolatile       Reason = "volatile"
	ReasonForwardTypedef Reason = "forward-typedef"
	ReasonUnsizedExtern  Reason = "unsized-extern"
	ReasonOptimised      Reason = "link-time-optimised"
)

// Definition is where the object's variable is defined.
func (o Object) Definition(b *firmware.Build) source.Place {
	return b.Place(o.variable.Location.File, o.variable.Location.Line, o.variable.Unit.Dir)
}

// IsPartOfTheTable recognises the mutexes that the generated table defines. A
// final image holds them, but the link that its table was made from did not.
func (o Object) IsPartOfTheTable() bool {
	return strings.HasPrefix(path.Base(o.variable.Unit.File), "kobject_hash")
}
