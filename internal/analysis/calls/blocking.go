package calls

import (
	"cmp"
	"slices"

	"zpost/internal/code"
	"zpost/internal/firmware"
)

// BlockingCall is a call that may wait, in a context that cannot.
type BlockingCall struct {
	Chain Chain
	// Root is an interrupt, a timer, or an init entry from before the kernel runs.
	Root Context
	// Driver is the device that calls Root from its interrupt, if Root is a callback.
	Driver *firmware.Device
	// Callee is the kernel's function.
	Callee *Function
}

// BlockingCalls finds them in interrupt handlers, in timers' expiry functions,
// in callbacks that a driver calls from its interrupt, and before the kernel runs.
func BlockingCalls(b *firmware.Build) (faults []BlockingCall, err error) {
	contexts, devices, err := prepare(b)
	if err != nil {
		return nil, err
	}
	g := contexts.graph
	add := func(root Context, driver *firmware.Device, e event) {
		if e.what != blocks {
			return
		}
		if chain := g.chainOf(e.path); chain != nil {
			faults = append(faults, BlockingCall{chain, root, driver, g.At(e.subject)})
		}
	}
	early, err := walkBoot(b)
	if err == nil {
		for _, e := range early.events {
			add(e.Context, nil, e.event)
		}
		err = early.err
	}
	roots := slices.DeleteFunc(slices.Clone(contexts.All), func(c Context) bool { return c.Kind != Interrupt })
	for _, timer := range g.Registered(timerExpiry()) {
		roots = append(roots, Context{Kind: Timer, Entry: timer.Function})
	}
	callbacks, callbackErr := contexts.interruptCallbacks(b)
	drivers := make([]*firmware.Device, len(roots))
	for _, callback := range callbacks {
		roots, drivers = append(roots, Context{Kind: Interrupt, Entry: callback.function}), append(drivers, callback.driver)
	}
	w := g.newWalker(devices, inInterrupt, entriesOf(roots))
	for i, root := range roots {
		for _, e := range w.eventsOf(w.start(root)) {
			// Where a thread calls the root too, a branch may tell the two apart.
			if e.path.likelihood > code.Sometimes || w.private[root.Entry.Index] {
				add(root, drivers[i], e)
			}
		}
	}
	return faults, cmp.Or(err, callbackErr, w.err())
}

type callback struct {
	function *Function
	driver   *firmware.Device
}

// interruptCallbacks lists the functions that an operation of a known device is
// given, by themselves or in an object, if that driver calls them only from its interrupt.
func (c *Contexts) interruptCallbacks(b *firmware.Build) (found []callback, err error) {
	walk, err := walkDeviceUsers(b)
	if err != nil {
		return nil, err
	}
	stored := c.graph.storedFunctions(walk.events)
	for _, e := range walk.events {
		if e.what != handsOver {
			continue
		}
		for _, f := range c.graph.functionsIn(e.subject, stored) {
			if cb := (callback{f, e.device}); c.runsInInterruptOf(f, e.operation) && !slices.Contains(found, cb) {
				found = append(found, cb)
			}
		}
	}
	return found, walk.err
}

// storedFunctions maps each address to the functions that code stores there as constants.
func (g *Graph) storedFunctions(events []event) map[uint64][]uint64 {
	stored := map[uint64][]uint64{}
	for _, e := range events {
		if e.what == storesEntry {
			stored[e.slot] = append(stored[e.slot], e.subject)
		}
	}
	for i := range g.Functions {
		for _, s := range g.Functions[i].Run.Stores {
			if s.Address.IsConst() && s.Value.IsConst() {
				stored[g.Program.Number(s.Address)] = append(stored[g.Program.Number(s.Address)], g.Program.Number(s.Value))
			}
		}
	}
	return stored
}

// functionsIn gives the function at addr, or those in the first words of the
// object there. An object that is given several in one word has no certain one.
func (g *Graph) functionsIn(addr uint64, stored map[uint64][]uint64) (functions []*Function) {
	const words = 4
	if f := g.Program.Pointee(addr); f != nil {
		return []*Function{&g.Functions[f.Index]}
	}
	object, _ := g.Program.Image.SymbolAt(addr)
	word := uint64(g.Program.Word())
	for at := addr; at < min(addr+words*word, object.Addr+object.Size); at += word {
		initial, _ := g.Program.Image.Pointer(at) // what cannot be read is no function
		pointers := slices.DeleteFunc(append(slices.Clone(stored[at]), initial), func(p uint64) bool { return g.Program.Pointee(p) == nil })
		if slices.Sort(pointers); len(slices.Compact(pointers)) == 1 {
			functions = append(functions, g.At(g.Program.CodeAddress(pointers[0])))
		}
	}
	return functions
}

// runsInInterruptOf reports whether the driver that has the operation may call
// the function, and does so from code that only an interrupt reaches.
func (c *Contexts) runsInInterruptOf(f, operation *Function) (found bool) {
	g := c.graph
	for _, site := range f.Callers {
		if site.Bound != ByFlow && site.Bound != ByType {
			continue
		}
		// A driver may leave the calls to a helper that others share.
		for _, caller := range append([]*Site{site}, site.Caller.Callers...) {
			if unit := g.unitOf(caller.Caller); unit != "" && unit == g.unitOf(operation) && (caller == site || caller.Bound == Constant && g.unitOf(site.Caller) != unit) {
				found = found || c.KindsOf(caller.Caller) == Interrupt
			}
		}
	}
	return found
}
