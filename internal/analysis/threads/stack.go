// Package threads finds the stacks of a Zephyr image: whose each is, how much of
// it can be used, what starts on it, and what interrupts add to it.
package threads

import (
	"zpost/internal/analysis/calls"
	"zpost/internal/code"
	"zpost/internal/files/source"
)

// Kind says whose a stack is.
type Kind uint8

// The kinds, in the order that they are listed.
const (
	Main Kind = iota
	Idle
	// Static is a thread of K_THREAD_DEFINE.
	Static
	// Created is a thread that code makes from constant arguments.
	Created
	WorkQueue
	// Privileged is where the system calls of a thread in user mode run.
	Privileged
	Interrupt
)

// Span is a piece of memory.
type Span struct{ Addr, Size uint64 }

// Holds reports whether addr lies in the span.
func (s Span) Holds(addr uint64) bool { return addr-s.Addr < s.Size }

// Start is one way in which code begins to run on a stack.
type Start struct {
	// Entry is the thread's own function, which the kernel's z_thread_entry calls.
	Entry *calls.Function
	// Arguments are its three parameters, each a constant or unknown.
	Arguments [3]code.Value
}

// Stack is one stack, or one element of an array of stacks.
type Stack struct {
	Kind Kind
	// Name is the thread's, or else is made of a symbol. It is unique, and survives a rebuild.
	Name string
	// Symbol is the stack object's.
	Symbol string
	// Object is all of it. Usable is what code may fill, from its end downwards: without
	// guards, thread-local storage and alignment. Its size is 0 if that is not known.
	Object, Usable Span
	// Slack is how much more than Usable a thread may have, by luck or by leaving
	// the FPU alone. Only a use beyond both is sure to overflow.
	Slack uint64
	// Reserved is the part of Object that the kernel adds to the size that it is defined with.
	Reserved uint64

	// Starts has several elements if threads take turns on the stack, and none
	// for an Interrupt or a Privileged one.
	Starts []Start
	// Unknown says why the size or some start is not known, or is nil.
	Unknown error
	// Thread and Queue are the addresses of its k_thread and its k_work_q, or 0.
	Thread, Queue uint64
	// Priority is nil if it is not known or there is none.
	Priority *int
	// User is set if the thread starts in user mode or may enter it. Owner is such a thread's own stack, for a Privileged one.
	User  bool
	Owner *Stack

	// Option is the Kconfig option that sets the size, or "". Place is where the object is defined.
	Option string
	Place  source.Place
}

// Handler is a function that runs on the interrupt stack.
type Handler struct {
	Function *calls.Function
	// Argument is a constant or unknown.
	Argument code.Value
	// Level is shared by the handlers that cannot interrupt each other.
	Level int
}

// Overhead is what the machine and the kernel's assembly take, beside the frames of functions.
type Overhead struct {
	// OnThread is the most that an interrupt, a system call or a switch pushes on a thread's
	// stack, with the frames of the functions that the kernel's assembly calls there.
	OnThread int
	// AtStart is what is used before z_thread_entry runs, and stays so.
	AtStart int
	// SystemCall is what lies on a privileged stack above the function that unpacks a call's arguments.
	SystemCall int
	// FirstLevel and NextLevel are what lies on the interrupt stack above the
	// outermost handler, and above each that interrupts another.
	FirstLevel, NextLevel int
	// Unknown says why these are only the least, or is nil.
	Unknown error
}

// Inventory is the stacks of an image.
type Inventory struct {
	Stacks []*Stack
	// Handlers also has what the kernel runs beside them, at each level.
	Handlers []Handler
	// MaxLevels is how many levels can be active at once, or 0 for all. The deepest count.
	MaxLevels int
	Overhead  Overhead
	// Boot is the stack that z_cstart runs on, with the init functions from before the
	// kernel runs, or nil. Interrupts are locked then, so no handler adds to that.
	Boot *Stack
	// Missing tells of each thread whose stack is not known, and NoHandlers why some handlers may be.
	Missing    []error
	NoHandlers error
}
