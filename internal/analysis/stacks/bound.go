// Package stacks bounds how much of each stack the code can use.
package stacks

import (
	"zpost/internal/analysis/calls"
	"zpost/internal/analysis/threads"
)

// Step is one frame of a path. The frame of a function that makes a tail call is 0.
type Step struct {
	// Function is nil for what an interrupt or the kernel's assembly pushes.
	Function *calls.Function
	// At is the call that leads on, or 0 in the last function.
	At    uint64
	Frame int
	// Certain is set if the call that led here has no other target.
	Certain bool
}

// Path is a chain of frames, the outermost first. They add up to Bytes.
type Path struct {
	Bytes int
	Steps []Step
}

// GapKind is why a bound is only the least.
type GapKind uint8

// The kinds of gap.
const (
	Recursion GapKind = iota
	// VariableFrame is a variable-length array, or a frame that is not understood.
	VariableFrame
	UnresolvedCall
	// OutsideCode is a call of code that the image does not hold.
	OutsideCode
	// Unknown is any other, and has a Reason.
	Unknown
)

// Gap is a place past which a stack's use is not known.
type Gap struct {
	Kind GapKind
	// Function is nil, and At is 0, for a gap that has no place.
	Function *calls.Function
	At       uint64
	Reason   error
}

// Assumption is a depth or a size that the code does not show.
type Assumption struct {
	// Function is nil for code outside the image, which has only a Name.
	Function *calls.Function
	Name     string
	// Depth is how often the function is on the stack at once. It is 0 if Size, the most that its frame takes, is given.
	Depth, Size int
	Reason      string
	// ByUser is set for one from the settings.
	ByUser bool
}

// Bound is the worst case of one stack.
type Bound struct {
	*threads.Stack
	// Worst leaves out the paths that end in a fatal error. Fatal is the deepest of those, if it is deeper.
	Worst, Fatal Path
	// Certain is the deepest path whose every call has one target, with nothing for interrupts.
	// In the SDK's functions it takes only their usual way. It is sought only where the stack may be too small.
	Certain Path
	// Direct is what following only direct calls from the entry gives.
	Direct int

	Gaps        []Gap
	Assumptions []Assumption
}

// Complete reports whether no use can pass Worst.
func (b *Bound) Complete() bool { return len(b.Gaps) == 0 }
