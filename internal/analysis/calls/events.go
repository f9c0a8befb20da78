package calls

import (
	"cmp"
	"slices"

	"zpost/internal/code"
	"zpost/internal/firmware"
)

// happening is something that a rule looks for.
type happening uint8

const (
	blocks      happening = iota // kernel names the function
	submits                      // likewise
	asksReady                    // of device
	starts                       // likewise
	operates                     // subject is the function of device's operation
	callsNull                    // slot is the null operation
	handsOver                    // subject is a function or an object that an operation of device is given
	storesEntry                  // subject is a function that is stored at slot
)

// event is a happening, with the calls that lead to it from the function that reports it.
type event struct {
	what          happening
	device        *firmware.Device
	subject, slot uint64
	kernel        string
	// operation is the function that was given the subject, for handsOver.
	operation *Function
	trail     *trail
}

// isJudged reports whether the event can be a fault at the walk's moment.
func (w *walker) isJudged(e event) bool {
	switch e.what {
	case blocks, callsNull:
		return true
	case submits, asksReady, operates:
		return (w.moment == beforeKernel || w.moment == duringBoot) && (e.device == nil || !w.started[e.device.Symbol.Addr])
	}
	return false
}

// trail is a chain of instructions, each in the function that the one before calls.
type trail struct {
	f          *Function
	at         uint64
	likelihood code.Likelihood
	next       *trail
}

// least is the lowest likelihood along the path.
func (p *trail) least() code.Likelihood {
	if p.next == nil {
		return p.likelihood
	}
	return min(p.likelihood, p.next.least())
}

// eventsOf lists what a call leads to. A root may do so on any path, but other
// code only if it is private or does so on its usual one.
func (w *walker) eventsOf(c call) []event {
	o := w.outcomeOf(c)
	run := o.run
	if run == nil {
		return o.events
	}
	o.run = nil
	w.depth++
	add := func(e event, at uint64, likelihood code.Likelihood) {
		e.trail = &trail{c.f, at, likelihood, e.trail}
		same := slices.IndexFunc(o.events, func(other event) bool { return other.isLike(e) })
		if same >= 0 && o.events[same].trail.least() < e.trail.least() {
			o.events[same] = e
		} else if same < 0 && len(o.events) < maxEvents {
			o.events = append(o.events, e)
		}
	}
	for i := range run.Calls {
		site := &run.Calls[i]
		events := w.eventsAt(run, site)
		if len(events) == 0 || run.IsDoomed(site) {
			continue
		}
		likelihood, own := run.LikelihoodOf(site), true
		if slices.ContainsFunc(events, w.isJudged) {
			likelihood, own = w.likelihoodOf(c, run, site)
		}
		for _, e := range events {
			if own || !w.isJudged(e) {
				add(e, site.Site, likelihood)
			}
		}
	}
	for _, read := range run.Reads {
		if d := w.devices.byState[read.Address]; d != nil && run.LikelihoodOfRead(read) != code.Doomed {
			add(event{what: asksReady, device: d}, read.At, run.LikelihoodOfRead(read))
		}
	}
	for _, store := range run.Stores {
		if store.Address.IsConst() && store.Value.IsConst() && w.Program.Pointee(w.Program.Number(store.Value)) != nil {
			add(event{what: storesEntry, subject: w.Program.Number(store.Value), slot: w.Program.Number(store.Address)}, store.At, code.Always)
		}
	}
	w.depth--
	return o.events
}

// isLike tells events that would be one finding. The kernel's functions are told apart by where they are called.
func (e event) isLike(other event) bool {
	return e.what == other.what && e.device == other.device && e.subject == other.subject && e.slot == other.slot && e.kernel == other.kernel &&
		(e.what != blocks || e.trail.last().f == other.trail.last().f)
}

func (p *trail) last() *trail {
	if p.next == nil {
		return p
	}
	return p.next.last()
}

func (w *walker) eventsAt(run *code.Run, site *code.Call) []event {
	if site.Indirect && site.Target == code.Const(0) && site.Slot != 0 {
		if d := w.devices.ownerOf(site.Slot, site, run.Function); d != nil {
			return []event{{what: callsNull, device: d, slot: site.Slot}}
		}
	}
	if site.Callee == nil {
		return nil
	}
	callee, role := &w.Functions[site.Callee.Index], w.roleAsCallee(site.Callee)
	if role.waits != never || role.does != nothing {
		return w.kernelEvents(site, role)
	}
	var events []event
	if d := w.devices.byAddress[w.firstArgument(site.Callee, site.Arguments)]; d != nil && w.devices.isOperation(d, callee) {
		events = append(w.handovers(run, site, d), event{what: operates, device: d, subject: callee.Addr})
	}
	if run.IsDoomed(site) || callee.OnlyComputes() {
		return events
	}
	inner := w.callOf(callee, site.Arguments)
	if !w.enters(inner) {
		return events
	}
	for _, e := range w.eventsOf(inner) {
		if e.trail.likelihood > code.Sometimes || w.private[callee.Index] && !w.hidesArguments(site, inner) || e.what == handsOver {
			events = append(events, e)
		}
	}
	return events
}

func (w *walker) kernelEvents(site *code.Call, role role) []event {
	e := event{kernel: kernelName(site.Callee.BaseName())}
	if role.does == suspends {
		// Link-time optimisation may have left only this of a function that always waits.
		for _, frame := range w.Debug.Frames(site.Site) {
			if inlined := roleOf(kernelName(frame.Function)); inlined.waits == always {
				e.kernel, role = kernelName(frame.Function), inlined
			}
		}
	}
	first := w.firstArgument(site.Callee, site.Arguments)
	noWait, known := w.timeoutOf(site, role.timeout)
	switch {
	case role.waits != never:
		forbidden := w.moment == inInterrupt || w.moment == beforeKernel && role.early
		if e.what = blocks; !forbidden || role.waits == withTimeout && (noWait || !known) {
			return nil
		}
	case role.does == tellsReady || role.does == findsDevice:
		if e = (event{what: asksReady, device: cmp.Or(w.devices.byAddress[first], w.devices.namedAt(first))}); e.device == nil {
			return nil
		}
	case role.does == startsDevice && w.devices.byAddress[first] != nil:
		e.what, e.device = starts, w.devices.byAddress[first]
	case role.does == submitsWork, role.does == submitsToQueue && first != 0 && first == w.devices.systemQueue:
		if e.what = submits; role.timeout > 0 && !noWait {
			return nil
		}
	default:
		return nil
	}
	return []event{e}
}

// handovers lists the functions and objects that a device's operation is given.
func (w *walker) handovers(run *code.Run, site *code.Call, d *firmware.Device) (events []event) {
	const objectSize = 32 // callback structs are small
	operation := &w.Functions[site.Callee.Index]
	add := func(v code.Value) {
		if v.IsConst() && v.Add != 0 && w.isObject(w.Program.CodeAddress(w.Program.Number(v))) && w.Program.Number(v) != d.Symbol.Addr {
			events = append(events, event{what: handsOver, device: d, subject: w.Program.Number(v), operation: operation})
		}
	}
	for word, argument := range site.Arguments {
		if !w.takes(operation, word) {
			continue
		}
		add(argument)
		for _, store := range run.Stores {
			within := argument.Node == code.Stack && store.Address.Node == code.Stack && uint64(store.Address.Add-argument.Add) < objectSize
			if within && store.At < site.Site && store.Value.IsConst() && w.Program.Pointee(w.Program.Number(store.Value)) != nil {
				add(store.Value)
			}
		}
	}
	return events
}
