package crash

import (
	"slices"

	"zpost/internal/analysis/calls"
	"zpost/internal/analysis/threads"
	"zpost/internal/code"
	"zpost/internal/digraph"
	"zpost/internal/firmware"
)

// nullCall explains a jump to address 0 by the call that the return address follows.
func (e *Explainer) nullCall(c *Crash) Cause {
	if c.Fault == nil || c.Fault.Addr != 0 || c.Caller == nil || !c.Caller.AfterCall {
		return Cause{}
	}
	var device *firmware.Device
	if argument := e.firstArgument(c.Dump); argument != nil {
		device = e.onlyDevice(func(d *firmware.Device) bool { return d.Symbol.Addr == *argument })
	}
	call := c.Caller.Function.SiteAt(c.Caller.At)
	sites := e.indirectJumps(call)
	var found []Cause
	for _, site := range sites {
		cause := e.nullOperation(site, device)
		if cause.Kind != Unknown && !slices.ContainsFunc(found, func(other Cause) bool { return other.Device == cause.Device && other.Offset == cause.Offset }) {
			found = append(found, cause)
		}
	}
	switch {
	case len(found) == 1:
		return found[0]
	case len(sites) == 1:
		return Cause{Kind: NullCall, Site: sites[0]}
	case call.Indirect:
		return Cause{Kind: NullCall}
	}
	return Cause{}
}

// indirectJumps lists the ways through a pointer that leave the return address of a call:
// the call itself, and the tail calls that follow it.
func (e *Explainer) indirectJumps(call *calls.Site) (sites []*calls.Site) {
	digraph.From(call, func(site *calls.Site) (next []*calls.Site) {
		if site.Indirect && (site.Bound != calls.Constant || site.Target == code.Const(0)) {
			sites = append(sites, site)
		}
		for _, f := range e.graph.Callees(site) {
			for i := range f.Sites {
				if f.Sites[i].Tail {
					next = append(next, &f.Sites[i])
				}
			}
		}
		return next
	})
	return sites
}

// nullOperation finds the null slot of an API struct that a site reads its target from. device is its first argument, or nil.
func (e *Explainer) nullOperation(site *calls.Site, device *firmware.Device) Cause {
	slot := site.Slot
	if device == nil && slot != 0 {
		device = e.onlyDevice(func(d *firmware.Device) bool { return e.apiOf(d).Holds(slot) })
	}
	if device == nil {
		return Cause{}
	}
	if slot == 0 {
		slot = e.slotOf(site, device)
	}
	if pointer, constant := e.graph.Program.Constant(slot, e.graph.Program.Word()); !e.apiOf(device).Holds(slot) || !constant || pointer != 0 {
		return Cause{}
	}
	return Cause{Kind: NullOperation, Device: device, Operation: e.graph.MemberAt(slot).Field, Offset: slot - device.API, Site: site}
}

func (e *Explainer) apiOf(d *firmware.Device) threads.Span {
	api, found := e.image.SymbolAt(d.API)
	if !found || d.API == 0 {
		return threads.Span{}
	}
	return threads.Span{Addr: d.API, Size: api.Addr + api.Size - d.API}
}

// slotOf works out where a site reads its target when it is given the device: from the code, or else from the member's name.
func (e *Explainer) slotOf(site *calls.Site, device *firmware.Device) uint64 {
	program, run, argument := e.graph.Program, site.Caller.Run, site.Argument(0)
	loadedFrom := func(v code.Value) (code.Value, bool) {
		if int(v.Node) >= len(run.Nodes) || run.Nodes[v.Node].Origin != code.Loaded {
			return code.Value{}, false
		}
		return run.Nodes[v.Node].A, true
	}
	if slot, loaded := loadedFrom(site.Target); loaded {
		if member, loaded := loadedFrom(slot); loaded && member.Node == argument.Node && argument.Node != code.Unknown {
			if api, _ := program.Constant(device.Symbol.Addr+uint64(member.Add-argument.Add), program.Word()); api == device.API {
				return api + uint64(slot.Add)
			}
		}
	}
	for slot := device.API; len(site.Through) == 1 && e.apiOf(device).Holds(slot); slot += uint64(program.Word()) {
		if e.graph.MemberAt(slot) == site.Through[0] {
			return slot
		}
	}
	return 0
}
