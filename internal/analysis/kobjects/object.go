package kobjects

import "zpost/elfparse"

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

	variable *elfparse.Variable
	// stackSize is 0 for a stack element that is not in an array.
	stackSize int
}

// Reason is why an object is left out of the table. The values appear in JSON.
type Reason string

// The reasons. Explain describes each.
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

// Explain gives the cause and, where there is one, the cure.
func (r Reason) Explain() string {
	switch r {
	case ReasonNoAddress:
		return "It is on a stack, thread-local or optimised away. Make it static, or get it from k_object_alloc()."
	case ReasonDiscarded:
		return "Nothing refers to it, so the linker dropped it."
	case ReasonUserMemory:
		return "It lies in an application's memory partition, where a user thread could forge it. " +
			"Define it without K_APP_DMEM or K_APP_BMEM (ZTEST_DMEM, ZTEST_BMEM)."
	case ReasonKernelStack:
		return "It is a stack for kernel threads only. Define a user thread's stack with K_THREAD_STACK_DEFINE."
	case ReasonNoAPI:
		return "The device has no API, so no system call can take it."
	case ReasonUnknownAPI:
		return "The device's API is not a struct that is tagged __subsystem. Tag the struct where it is defined."
	case ReasonUnion:
		return "It is in a union, so its memory may hold something else. Move it out of the union."
	case ReasonClass:
		return "Zephyr does not look into a C++ class or a base class. Make it a direct member of a struct, or a variable."
	case ReasonStaticMember:
		return "Zephyr does not see static members of C++ classes. Define it at namespace scope."
	case ReasonVolatile:
		return "Zephyr does not look into volatile or _Atomic types. Remove the qualifier."
	case ReasonForwardTypedef:
		return "This Zephyr does not follow a typedef that the compiler describes before its struct. " +
			`Declare it with "struct NAME" instead of the typedef.`
	case ReasonUnsizedExtern:
		return "Zephyr skips an array that was first declared without its size. Put the size in the extern declaration."
	case ReasonOptimised:
		return "Zephyr does not see variables that link-time optimisation has described anew. Build this file without LTO."
	}
	return ""
}
