package calls

import (
	"cmp"
	"errors"
	"slices"

	"zpost/internal/digraph"
	"zpost/internal/firmware"
)

// ErrNoCallbacks comes with the faults of an image whose types are unknown.
var ErrNoCallbacks = errors.New("the image has no debug information to tell which functions are callbacks, so only interrupt handlers and init functions were judged")

// BlockingCall is a call that may wait, in a context that cannot.
type BlockingCall struct {
	Chain Chain
	// Root is an interrupt, a timer, or an init entry from before the kernel runs.
	Root Context
	// Driver is the device that calls Root from its interrupt, if Root is a callback.
	Driver *firmware.Device
	// Callee is the kernel's function.
	Callee string
	// HasTimeout is set if the call would be fine with K_NO_WAIT.
	HasTimeout bool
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
		if chain := g.chainOf(e.trail); chain != nil {
			faults = append(faults, BlockingCall{chain, root, driver, e.kernel, roleOf(e.kernel).waits == withTimeout})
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
	callbacks, callbackErr := contexts.interruptCallbacks(b, devices)
	drivers := make([]*firmware.Device, len(roots))
	for _, callback := range callbacks {
		roots, drivers = append(roots, Context{Kind: Interrupt, Entry: callback.function}), append(drivers, callback.driver)
	}
	w := g.newWalker(devices, inInterrupt, entriesOf(roots))
	for i, root := range roots {
		for _, e := range w.rootEvents(root) {
			add(root, drivers[i], e)
		}
	}
	if g.Debug == nil {
		err = cmp.Or(err, ErrNoCallbacks)
	}
	return faults, cmp.Or(err, callbackErr, w.err())
}

type callback struct {
	function *Function
	driver   *firmware.Device
}

// interruptCallbacks lists the functions that an operation of a known device is
// given, by themselves or in an object, if that driver calls them from its interrupt.
func (c *Contexts) interruptCallbacks(b *firmware.Build, devices *deviceIndex) (found []callback, err error) {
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
			if cb := (callback{f, e.device}); !slices.Contains(found, cb) && c.runsInInterruptOf(f, e.device, e.operation, devices) {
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

// runsInInterruptOf reports whether the device's driver may call the function
// from its interrupt. That takes a handler of the device with certain calls down
// to the site. A handler that names no device counts if it alone reaches a site
// in the driver's file, and that file holds no other driver.
func (c *Contexts) runsInInterruptOf(f *Function, d *firmware.Device, operation *Function, devices *deviceIndex) bool {
	g := c.graph
	for _, site := range f.Callers {
		if site.Bound != ByFlow && site.Bound != ByType {
			continue
		}
		above := digraph.From(site.Caller, certainCallers)
		if slices.ContainsFunc(c.All, func(context Context) bool {
			return context.Line != nil && context.Line.Device != nil && context.Line.Device.Symbol.Addr == d.Symbol.Addr && above.Reaches(context.Entry)
		}) {
			return true
		}
		// A driver may leave the calls to a helper that others share.
		unit := g.unitOf(operation)
		inDriver := func(f *Function) bool { return unit != "" && g.unitOf(f) == unit && c.KindsOf(f) == Interrupt }
		if (inDriver(site.Caller) || slices.ContainsFunc(certainCallers(site.Caller), inDriver)) && devices.isOnlyDriverInFile(d) {
			return true
		}
	}
	return false
}

func certainCallers(f *Function) (callers []*Function) {
	for _, site := range f.Callers {
		if site.Bound == Constant {
			callers = append(callers, site.Caller)
		}
	}
	return callers
}
