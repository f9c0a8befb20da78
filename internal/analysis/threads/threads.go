package threads

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"zpost/elfparse"
	"zpost/internal/analysis/boot"
	"zpost/internal/analysis/calls"
	"zpost/internal/code"
	"zpost/internal/elf/debuginfo"
	"zpost/internal/firmware"
)

// The reasons in [Stack.Unknown].
var (
	ErrNoThread = errors.New("no thread is seen to be made on it from constant arguments")
	ErrNoEntry  = errors.New("its thread's entry is chosen at run time")
	ErrNoSize   = errors.New("its size is chosen at run time")
)

// Of finds the stacks of a build.
func Of(b *firmware.Build) (*Inventory, error) { return firmware.Once(b, find) }

// finder fills an inventory.
type finder struct {
	*tracer
	Inventory
	build   *firmware.Build
	image   *elfparse.Image
	machine machine
	layout  layout
	byName  map[string][]*calls.Function
	byAddr  map[uint64]*Stack
}

func find(b *firmware.Build) (*Inventory, error) {
	g, err := calls.Of(b)
	if err != nil {
		return nil, err
	}
	f := &finder{tracer: &tracer{g, initDevices(b, g), map[*calls.Function]*code.Run{}}, build: b, image: g.Program.Image, byName: map[string][]*calls.Function{}, byAddr: map[uint64]*Stack{}}
	for i := range g.Functions {
		function := &g.Functions[i]
		f.byName[function.BaseName()] = append(f.byName[function.BaseName()], function)
	}
	f.machine = machineOf(f.image, b.ImageConfig())
	f.layout = f.machine.layout()
	names := f.givenNames()
	for _, r := range slices.Concat(f.staticRequests(), f.createdRequests()) {
		r.name = cmp.Or(r.name, names[f.number(r.parameters[threadParameter])], f.text(r.parameters[nameParameter]))
		f.add(r)
	}
	f.addInterruptStacks()
	f.addUnused()
	f.describe()
	f.addPrivileged()
	slices.SortStableFunc(f.Stacks, func(a, b *Stack) int { return cmp.Compare(a.Kind, b.Kind) })
	f.addInterrupts()
	return &f.Inventory, nil
}

func initDevices(b *firmware.Build, g *calls.Graph) map[*calls.Function][]uint64 {
	devices := map[*calls.Function][]uint64{}
	if sequence, err := boot.Of(b); err == nil {
		for _, step := range sequence.Steps {
			if step.Device != 0 && step.Function != 0 {
				devices[g.At(step.Function)] = append(devices[g.At(step.Function)], step.Device)
			}
		}
	}
	return devices
}

func (f *finder) named(name string) []*calls.Function { return f.byName[name] }

func (f *finder) add(r request) {
	addr, entry := f.number(r.parameters[stackParameter]), f.function(r.parameters[entryParameter])
	if section := f.image.SectionAt(addr); addr == 0 || section == nil || !section.Writable {
		if r.by != nil {
			f.miss(&MissingError{Entry: entry, By: r.by.Caller, Place: f.WrittenAt(r.by.Site)})
		}
		return
	}
	s := f.stackAt(addr)
	if len(s.Starts) == 0 {
		s.Kind, s.Name, s.Thread = kindOf(r, entry), r.name, f.number(r.parameters[threadParameter])
		if priority := r.parameters[priorityParameter]; priority.IsConst() {
			number := int(int32(priority.Add))
			s.Priority = &number
		}
	} else if priority := r.parameters[priorityParameter]; s.Priority != nil && (!priority.IsConst() || int(int32(priority.Add)) != *s.Priority) {
		s.Priority = nil
	}
	f.measure(s, r)
	start := Start{entry, [3]code.Value(r.parameters[firstParameter:priorityParameter])}
	if entry == nil {
		s.Unknown = ErrNoEntry
	} else if !slices.Contains(s.Starts, start) {
		s.Starts = append(s.Starts, start)
	}
	if kindOf(r, entry) == WorkQueue {
		s.Queue = f.number(start.Arguments[0])
	}
}

func (f *finder) miss(missing error) {
	if !slices.ContainsFunc(f.Missing, func(other error) bool { return other.Error() == missing.Error() }) {
		f.Missing = append(f.Missing, missing)
	}
}

func kindOf(r request, entry *calls.Function) Kind {
	switch {
	case entry == nil || r.kind == Static:
		return r.kind
	case entry.BaseName() == mainEntry:
		return Main
	case entry.BaseName() == idleEntry && r.by.Caller.BaseName() != "main":
		return Idle
	case isQueueEntry(entry.BaseName()):
		return WorkQueue
	}
	return r.kind
}

func (f *finder) stackAt(addr uint64) *Stack {
	if f.byAddr[addr] == nil {
		f.byAddr[addr] = &Stack{Kind: Created, Object: Span{Addr: addr}}
		f.Stacks = append(f.Stacks, f.byAddr[addr])
	}
	return f.byAddr[addr]
}

// measure finds what a thread can use of a stack. Of several threads, the one with least counts.
func (f *finder) measure(s *Stack, r request) {
	options := r.parameters[optionsParameter]
	u := use{forUsers: f.isForUsers(s.Object.Addr), float: f.number(options)&floatOption != 0}
	u.user = u.forUsers && f.number(options)&userOption != 0
	size := f.roomAt(s.Object.Addr)
	if given := f.number(r.parameters[sizeParameter]); given != 0 {
		size = min(f.layout.objectSize(given, u), cmp.Or(size, ^uint64(0)))
	} else if !f.isWholeStack(s.Object.Addr, size) {
		s.Unknown = ErrNoSize
		return
	}
	object := Span{s.Object.Addr, size}
	if usable := f.layout.usable(object, u); s.Object.Size == 0 || usable.Size < s.Usable.Size {
		s.Object, s.Usable = object, usable
	}
	s.User = s.User || u.user
}

func (f *finder) isForUsers(addr uint64) bool {
	start, _ := f.image.Symbol("z_user_stacks_start")
	end, _ := f.image.Symbol("z_user_stacks_end")
	return f.machine.Enabled("CONFIG_USERSPACE") && start.Addr <= addr && addr < end.Addr
}

// roomAt is the size of the stack object that starts at addr, or else of the rest of its variable, or 0.
func (f *finder) roomAt(addr uint64) uint64 {
	for _, object := range f.objectsOf(addr) {
		if object.Addr == addr {
			return object.Size
		}
	}
	if sym, found := f.image.SymbolAt(addr); found && sym.Size > 0 {
		return sym.Addr + sym.Size - addr
	}
	return 0
}

func (f *finder) isWholeStack(addr, size uint64) bool {
	return slices.Contains(f.objectsOf(addr), Span{addr, size})
}

// objectsOf lists the stack objects in the variable that holds addr.
func (f *finder) objectsOf(addr uint64) []Span {
	v, _ := f.Debug.VariableAt(addr)
	return objectsIn(v.Type, v.Addr, 0)
}

func objectsIn(t *debuginfo.Type, addr uint64, depth int) (objects []Span) {
	const maxDepth, maxElements, leastSize = 6, 256, 64
	if t == nil || t.Size < leastSize || depth > maxDepth {
		return nil
	}
	if t.Kind == debuginfo.Struct {
		for _, field := range t.Fields() {
			objects = append(objects, objectsIn(field.Type, addr+field.Offset, depth+1)...)
		}
	}
	element := t.Elem()
	if t.Kind != debuginfo.Array || element == nil {
		return objects
	}
	if isStackByte(element.Name) {
		return []Span{{addr, t.Size}}
	}
	for _, first := range objectsIn(element, addr, depth+1) {
		for i := range min(t.Size/element.Size, maxElements) {
			objects = append(objects, Span{first.Addr + i*element.Size, first.Size})
		}
	}
	return objects
}

func (f *finder) addInterruptStacks() {
	sym, found := f.image.Symbol(interruptStacks)
	if !found {
		f.miss(fmt.Errorf("the interrupt stack is not known, as the image has no %s", interruptStacks))
		return
	}
	count := max(1, f.machine.size("CONFIG_MP_MAX_NUM_CPUS"), f.machine.size("CONFIG_MP_NUM_CPUS"))
	for cpu := range count {
		s := f.stackAt(sym.Addr + cpu*(sym.Size/count))
		s.Kind, s.Object.Size = Interrupt, sym.Size/count
		s.Usable = s.Object.without(f.layout.kernelReserved, 0)
	}
	f.Boot = f.byAddr[sym.Addr]
}

// addUnused lists the stack objects that no known thread has.
func (f *finder) addUnused() {
	for _, v := range f.Debug.Variables() {
		for _, object := range objectsIn(v.Type, v.Addr, 0) {
			if sym, _ := f.image.SymbolAt(object.Addr); f.byAddr[object.Addr] == nil && sym.Name != privilegedStacks {
				s := f.stackAt(object.Addr)
				s.Object, s.Unknown = object, ErrNoThread
				s.Usable = f.layout.usable(object, use{forUsers: f.isForUsers(object.Addr)})
			}
		}
	}
}
