package calls

import (
	"cmp"
	"slices"
	"strings"

	"zpost/internal/code"
	"zpost/internal/digraph"
	"zpost/internal/elf/debuginfo"
	"zpost/internal/firmware"
)

// Bounds on one walk. What lies past them is not judged, and the walk says so.
const (
	maxWalkDepth = 24
	// bytesPerCodeByte is how often over a walk may read the image's code.
	bytesPerCodeByte = 16
	// maxEvents bounds what one call of a function reports.
	maxEvents = 64
	// maxHelperSize is that of the largest function that is run only to learn its result.
	maxHelperSize = 96
)

// moment is when code runs.
type moment uint8

const (
	anyTime moment = iota
	inInterrupt
	beforeKernel
	duringBoot // with the kernel running
)

// happening is something that a rule looks for.
type happening uint8

const (
	blocks      happening = iota // kernel names the function
	submits                      // likewise
	asksReady                    // of device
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

// outcome is what one call of a function does.
type outcome struct {
	result code.Value
	fatal  bool
	run    *code.Run // until its events are found
	events []event
}

// call is a function with the constants that it is given.
type call struct {
	f         *Function
	arguments [8]code.Value
}

// walker follows only the calls whose target is certain, with the constants
// that they pass, and only along the branches that those constants allow.
type walker struct {
	*Graph
	devices *deviceIndex
	moment  moment
	// private marks by index the functions that only the walk's roots call.
	// In any other, a branch may be what keeps the roots' context from a fault.
	private []bool
	// enters reports whether a call can lead to anything of interest.
	enters func(call) bool

	outcomes   map[call]*outcome
	wordsTaken []int // by function, plus 1 once it is known
	depth      int
	budget     int
	exhausted  bool
	known      map[uint64]uint64 // the kernel's variables that the moment settles
}

func (g *Graph) newWalker(devices *deviceIndex, when moment, roots []*Function) *walker {
	w := &walker{Graph: g, devices: devices, moment: when, private: g.privateTo(roots), outcomes: map[call]*outcome{}, known: map[uint64]uint64{}}
	w.wordsTaken = make([]int, len(g.Functions))
	w.enters, w.budget = func(call) bool { return true }, 1<<20
	for i := range g.Functions {
		w.budget += bytesPerCodeByte * int(g.Functions[i].Size)
	}
	set := func(name string, value bool) {
		if sym, found := g.Program.Image.Symbol(name); found && when != anyTime {
			if w.known[sym.Addr] = 0; value {
				w.known[sym.Addr] = 1
			}
		}
	}
	set(kernelRuns, when != beforeKernel)
	set(kernelState, when == inInterrupt)
	return w
}

// privateTo marks the functions that no code calls for certain but the roots and what they call.
func (g *Graph) privateTo(roots []*Function) []bool {
	if len(roots) == 0 {
		return make([]bool, len(g.Functions))
	}
	isRoot, private := make([]bool, len(g.Functions)), slices.Repeat([]bool{true}, len(g.Functions))
	for _, root := range roots {
		isRoot[root.Index] = true
	}
	digraph.From(nil, func(f *Function) (next []*Function) {
		if f == nil {
			for i := range g.Functions {
				if other := &g.Functions[i]; !isRoot[i] && (other.AddressTaken || len(other.Callers) == 0) {
					next = append(next, other)
				}
			}
			return next
		}
		private[f.Index] = false
		for i := range f.Sites {
			if f.Sites[i].Bound == Constant {
				next = append(next, g.Callees(&f.Sites[i])...)
			}
		}
		return next
	})
	return private
}

// callOf keeps the arguments that the function reads. Text only makes calls differ, unless it names a device.
func (w *walker) callOf(f *Function, arguments []code.Value) call {
	c := call{f: f}
	for word, v := range arguments[:min(len(arguments), len(c.arguments))] {
		if !v.IsConst() || !w.takes(f, word) {
			continue
		}
		if addr := w.Program.Number(v); addr < 256 || !w.Program.ReadOnly(addr) || w.isObject(addr) || w.devices.namedAt(addr) != nil {
			c.arguments[word] = v
		}
	}
	return c
}

func (w *walker) isObject(addr uint64) bool {
	_, found := w.Program.Image.SymbolAt(addr)
	return found
}

// takes reports whether an argument word is a parameter, and not what an earlier call left in the register.
func (w *walker) takes(f *Function, word int) bool {
	if w.wordsTaken[f.Index] == 0 {
		w.wordsTaken[f.Index] = 1 + w.WordsTaken(f.Function)
	}
	return word < w.wordsTaken[f.Index]-1
}

func roleOfFunction(f *code.Function) role {
	if f.IsPart() {
		return role{} // the rest of it, with its tests, is in the caller
	}
	return roleOf(kernelName(f.BaseName()))
}

// outcomeOf runs a call once. One that is still running, as in a recursion, does nothing.
func (w *walker) outcomeOf(c call) *outcome {
	if known := w.outcomes[c]; known != nil {
		return known
	}
	o := &outcome{}
	if w.depth >= maxWalkDepth {
		return o
	}
	if w.budget -= int(c.f.Size); w.budget < 0 {
		w.exhausted = true
		return o
	}
	w.outcomes[c] = o
	world := &code.World{Arguments: c.arguments[:], Read: w.read, Call: w.resultOf}
	const anInterrupt = 16
	if w.moment == inInterrupt {
		world.Exception = code.Const(anInterrupt)
	} else if w.moment != anyTime {
		world.Exception = code.Const(0)
	}
	w.depth++
	run := w.Program.Run(c.f.Function, world)
	if w.depth--; run.Err == nil {
		o.run, o.result, o.fatal = run, run.Result(), run.Fatal()
	}
	return o
}

// read also trusts a variable that is declared const, as some machines keep those in RAM.
func (w *walker) read(addr uint64, size int) (uint64, bool) {
	if value, known := w.known[addr]; known {
		return value, true
	}
	if v, found := w.Debug.VariableAt(addr); !found || v.Type == nil || !v.Type.Const && (v.Type.Kind != debuginfo.Array || v.Type.Elem() == nil || !v.Type.Elem().Const) {
		return 0, false
	}
	value, err := w.Program.Image.Uint(addr, size)
	return value, err == nil && !w.Program.Image.SectionAt(addr).NoBits
}

func (w *walker) resultOf(callee *code.Function, arguments []code.Value) (result code.Value, fatal bool) {
	role := roleOfFunction(callee)
	switch {
	case role.does == endsProgram:
		return result, true
	case role.does == tellsInterrupt && w.moment == inInterrupt:
		return code.Const(1), false
	case role.does == tellsInterrupt && w.moment != anyTime:
		return code.Const(0), false
	case role.does == findsDevice:
		if d := w.devices.namedAt(w.argument(callee, arguments, 0)); d != nil {
			return code.Const(d.Symbol.Addr), false
		}
	case role.does == tellsReady && w.devices.byAddress[w.argument(callee, arguments, 0)] != nil:
		// What follows the test is what the code is there for.
		if strings.HasSuffix(callee.BaseName(), "_check") {
			return code.Const(0), false
		}
		return code.Const(1), false
	case role.waits == never && role.does == nothing && w.isHelper(&w.Functions[callee.Index]):
		o := w.outcomeOf(w.callOf(&w.Functions[callee.Index], arguments))
		return o.result, o.fatal
	}
	return result, false
}

// isHelper reports a function that is worth running only to learn its result.
func (w *walker) isHelper(f *Function) bool {
	if function := w.Debug.Function(f.Addr); f.Size > maxHelperSize || function != nil && function.Type.Elem() == nil && !function.Type.Variadic() {
		return false
	}
	return !slices.ContainsFunc(f.Sites, func(site Site) bool { return site.Bound != Constant })
}

// argument gives a word-sized parameter's constant, or 0.
func (w *walker) argument(callee *code.Function, arguments []code.Value, index int) uint64 {
	if word := firstWord(callee, index); word < len(arguments) && arguments[word].IsConst() && !callee.IsVariant() {
		return w.Program.Number(arguments[word])
	}
	return 0
}

// timeoutOf reports whether a call's timeout is K_NO_WAIT, if that is known.
func (w *walker) timeoutOf(c *code.Call, before int) (noWait, known bool) {
	size := 4
	if w.build.ImageConfig().Enabled("CONFIG_TIMEOUT_64BIT") {
		size = 8
	}
	low := c.Argument(wordAfter(c.Callee, before, size))
	high := low
	if size > c.Callee.Machine.Word {
		high = c.Argument(wordAfter(c.Callee, before, size) + 1)
	}
	if c.Callee.IsVariant() {
		return false, false
	}
	noWait = low == code.Const(0) && high == low
	return noWait, noWait || low.IsConst() && low.Add != 0 || high.IsConst() && high.Add != 0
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
		for _, e := range w.eventsAt(run, site) {
			if likelihood := run.LikelihoodOf(site); likelihood != code.Doomed {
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
	callee, role := &w.Functions[site.Callee.Index], roleOfFunction(site.Callee)
	if role.waits != never || role.does != nothing {
		return w.kernelEvents(site, role)
	}
	var events []event
	if d := w.devices.byAddress[w.argument(site.Callee, site.Arguments, 0)]; d != nil && w.devices.isOperation(d, callee) {
		events = append(w.handovers(run, site, d), event{what: operates, device: d, subject: callee.Addr})
	}
	likelihood, inner := run.LikelihoodOf(site), w.callOf(callee, site.Arguments)
	if likelihood == code.Doomed || !w.enters(inner) {
		return events
	}
	for _, e := range w.eventsOf(inner) {
		if e.trail.likelihood > code.Sometimes || w.private[callee.Index] || e.what == handsOver {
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
	first := w.argument(site.Callee, site.Arguments, 0)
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
