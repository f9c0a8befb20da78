package crash

import (
	"slices"

	"zpost/elfparse"
	"zpost/internal/analysis/calls"
	"zpost/internal/analysis/threads"
	"zpost/internal/code"
	"zpost/internal/dt"
	"zpost/internal/elf/debuginfo"
	"zpost/internal/firmware"
)

// NullPage is the end of the addresses that a null pointer plus a member's offset gives.
const NullPage = 0x100

// Kind says what lies at an address.
type Kind uint8

// The kinds.
const (
	Nothing Kind = iota
	Code
	Device
	Thread
	Stack
	Variable
	// Peripheral is in the registers of a devicetree node.
	Peripheral
)

// Address is an address with what lies there.
type Address struct {
	// Addr has no Thumb bit.
	Addr uint64
	Kind Kind
	// Name is that of the thing, and Offset how far into it the address lies.
	Name   string
	Offset uint64

	// Function, Frames and At are for Code. At is the instruction that Frames
	// tells of: for a return address, the call before it, if AfterCall is set.
	Function  *calls.Function
	Frames    []calls.Frame
	At        uint64
	AfterCall bool
	// Device is also set for a device's data or configuration, and for its peripheral.
	Device *firmware.Device
	// Stack is also set for a thread, if its stack is known.
	Stack *threads.Stack
	// Node is that of a Peripheral.
	Node *dt.Node
	// Member is the member of a Variable's struct that holds the address. It is "" at the start.
	Member string
}

// Address tells what lies at an address.
func (e *Explainer) Address(addr uint64) Address {
	if at := e.graph.Program.CodeAddress(addr); at != 0 && e.graph.At(at) != nil {
		f := e.graph.At(at)
		return Address{Addr: at, Kind: Code, Name: calls.NameOf(f), Offset: at - f.Addr, Function: f, Frames: e.graph.Frames(at), At: at}
	}
	for _, s := range e.stacks {
		if s.Thread == addr && addr != 0 {
			return Address{Addr: addr, Kind: Thread, Name: s.Name, Stack: s}
		}
	}
	if s := e.stackAt(addr); s != nil {
		return Address{Addr: addr, Kind: Stack, Name: s.Name, Offset: addr - s.Object.Addr, Stack: s}
	}
	symbol, found := e.image.SymbolAt(addr)
	if !found || addr == 0 {
		return e.peripheralAt(addr)
	}
	a := Address{Addr: addr, Kind: Variable, Name: firmware.SourceName(symbol), Offset: addr - symbol.Addr}
	if d := e.onlyDevice(func(d *firmware.Device) bool { return d.Symbol.Addr == symbol.Addr }); d != nil {
		a.Kind, a.Name, a.Device = Device, d.Title(), d
	} else if isThread, _ := e.isThread(addr); isThread {
		a.Kind = Thread
	} else {
		a.Device, a.Member = e.ownerOf(symbol), e.memberAt(addr)
	}
	return a
}

// ownerOf returns the device whose data or configuration a variable is. An empty struct shares the next variable's address.
func (e *Explainer) ownerOf(variable elfparse.Symbol) *firmware.Device {
	if len(e.image.SymbolsIn(variable.Addr, variable.Addr+1)) > 1 {
		return nil
	}
	return e.onlyDevice(func(d *firmware.Device) bool { return d.Data == variable.Addr || d.Config == variable.Addr })
}

// Bare is Address for a number of which nothing else is known. Only a return address
// has the Thumb bit in the middle of a function, so that is taken for one.
func (e *Explainer) Bare(addr uint64) Address {
	if a := e.Address(addr); a.Kind != Code || a.Addr == addr || a.Offset == 0 {
		return a
	}
	return e.callBefore(addr)
}

// callBefore describes a return address by its call, which may be the last instruction of a function.
func (e *Explainer) callBefore(back uint64) Address {
	back = e.graph.Program.CodeAddress(back)
	f := e.graph.At(back - 1)
	if f == nil {
		return e.Address(back)
	}
	lines := e.listing(f)
	i := slices.IndexFunc(lines, func(l code.Line) bool { return l.Addr+uint64(len(l.Bytes)) == back })
	if i < 0 || f.SiteAt(lines[i].Addr) == nil {
		return e.Address(back)
	}
	at := lines[i].Addr
	return Address{Addr: back, Kind: Code, Name: calls.NameOf(f), Offset: back - f.Addr, Function: f, Frames: e.graph.Frames(at), At: at, AfterCall: true}
}

func (e *Explainer) listing(f *calls.Function) []code.Line {
	lines, _ := e.graph.Program.Disassemble(f.Addr) // code that cannot be read has no known instruction
	return lines
}

func (a *Address) liesIn(wanted func(function string) bool) bool {
	return a != nil && a.Kind == Code && (wanted(calls.Frame{Function: a.Name}.Name()) ||
		slices.ContainsFunc(a.Frames, func(f calls.Frame) bool { return wanted(f.Name()) }))
}

func (e *Explainer) stackAt(addr uint64) *threads.Stack {
	if i := slices.IndexFunc(e.stacks, func(s *threads.Stack) bool { return s.Object.Holds(addr) }); i >= 0 {
		return e.stacks[i]
	}
	return nil
}

// onlyDevice returns the device that is wanted, or nil if none or several are.
func (e *Explainer) onlyDevice(wanted func(*firmware.Device) bool) (found *firmware.Device) {
	for i := range e.devices {
		if d := &e.devices[i]; wanted(d) {
			if found != nil {
				return nil
			}
			found = d
		}
	}
	return found
}

func (e *Explainer) memberAt(addr uint64) (name string) {
	if v, found := e.debug.VariableAt(addr); found && addr != v.Addr && v.Type != nil && v.Type.Kind == debuginfo.Struct {
		for _, field := range v.Type.Fields() {
			if name == "" && field.Type != nil && addr-v.Addr-field.Offset < field.Type.Size {
				name = field.Name
			}
		}
	}
	return name
}

// isThread reports whether a thread's struct starts at addr. Types rule that
// out only in a variable that has no raw memory there, as a heap or a stack does.
func (e *Explainer) isThread(addr uint64) (is, may bool) {
	v, found := e.debug.VariableAt(addr)
	if !found {
		return false, true
	}
	return holdsThread(v.Type, addr-v.Addr, 0)
}

func holdsThread(t *debuginfo.Type, offset uint64, depth int) (is, may bool) {
	const maxDepth = 16 // damaged types can hold themselves
	switch {
	case t == nil || depth > maxDepth:
		return false, true
	case t.Kind == debuginfo.Struct && t.Name == threadStruct:
		return offset == 0, offset == 0
	case t.Kind == debuginfo.Array:
		element := t.Elem()
		if element == nil || element.Size <= 1 || element.Kind == debuginfo.Other {
			return false, true
		}
		return holdsThread(element, offset%element.Size, depth+1)
	case t.Kind == debuginfo.Struct:
		for _, field := range t.Fields() { // in a union, several hold the offset
			if field.Type != nil && offset-field.Offset < field.Type.Size {
				fieldIs, fieldMay := holdsThread(field.Type, offset-field.Offset, depth+1)
				is, may = is || fieldIs, may || fieldMay
			}
		}
	}
	return is, may
}
