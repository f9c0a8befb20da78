package calls

import (
	"path"
	"slices"

	"zpost/internal/code"
	"zpost/internal/elf/debuginfo"
)

// This file tells the branches that may be what keeps one context from a fault.

// likelihoodOf tells on which paths a run makes a call that leads to a fault.
// It reports false if the branch to the call is not the function's own, but that
// of an inlined helper which other contexts use too.
func (w *walker) likelihoodOf(c call, run *code.Run, site *code.Call) (likelihood code.Likelihood, own bool) {
	likelihood = run.LikelihoodOf(site)
	if likelihood != code.Sometimes && likelihood != code.Usually {
		return likelihood, true
	}
	if likelihood == code.Usually {
		if !w.failsByFlag(c, site) {
			return likelihood, true
		}
		likelihood = code.Sometimes
	}
	return likelihood, !w.isInSharedHelper(c.f, site)
}

// failsByFlag reports whether the user's variables, all clear or all set, keep a
// function from a call. Its error is then no mishap, but may be meant for this context.
func (w *walker) failsByFlag(c call, site *code.Call) bool {
	if w.build.InSDK(w.PlaceOf(site.Site)) {
		return false
	}
	return slices.ContainsFunc([]uint64{0, 1}, func(flag uint64) bool {
		if !w.spend(c.f) {
			return true
		}
		world := w.worldOf(c)
		world.Read = func(addr uint64, size int) (uint64, bool) {
			if value, known := w.read(addr, size); known {
				return value, true
			}
			return flag, w.isObject(addr) && w.devices.byState[addr] == nil
		}
		run := w.Program.Run(c.f.Function, world)
		return run.Err == nil && run.CallAt(site.Site) == nil
	})
}

// isInSharedHelper reports whether a call is a line of an inlined helper that a
// function of another context holds too, and makes only on some paths.
func (w *walker) isInSharedHelper(f *Function, site *code.Call) bool {
	frames := w.Debug.Frames(site.Site)
	if len(frames) < 2 || site.Callee == nil {
		return false
	}
	// The SDK's headers only pass a call on, so the branch is not theirs.
	helpers := slices.DeleteFunc(frames[:len(frames)-1], func(frame debuginfo.Frame) bool {
		place := w.build.Place(frame.File, frame.Line, frame.Dir)
		return roleOf(kernelName(frame.Function)) != role{} || path.Ext(frame.File) == ".h" && w.build.InSDK(place)
	})
	if len(helpers) == 0 {
		return false
	}
	shared := false
	for _, other := range w.Functions[site.Callee.Index].Callers {
		holdsHelper := other.Caller != f && slices.ContainsFunc(w.Debug.Frames(other.Site), func(frame debuginfo.Frame) bool { return slices.Contains(helpers, frame) })
		if !holdsHelper || w.private[other.Caller.Index] || !w.spend(other.Caller) {
			continue
		}
		run := w.Program.Run(other.Caller.Function, &code.World{})
		if there := run.CallAt(other.Site); run.Err == nil && there != nil && run.LikelihoodOf(there) == code.Always {
			return false
		}
		shared = true
	}
	return shared
}

// isGivenLocal reports a call that passes the address of a local variable, which
// may hold the options that the callee's branches go by.
func (w *walker) isGivenLocal(callee *Function, site *code.Call) bool {
	for word, argument := range site.Arguments {
		if argument.Node == code.Stack && w.takes(callee, word) {
			return true
		}
	}
	return false
}

// rootEvents lists what a context leads to. Where another context runs its entry
// too, a branch may tell the two apart.
func (w *walker) rootEvents(c Context) []event {
	return slices.DeleteFunc(slices.Clone(w.eventsOf(w.start(c))), func(e event) bool {
		return w.isJudged(e) && e.what != callsNull && e.trail.likelihood == code.Sometimes && !w.private[c.Entry.Index]
	})
}

// isRunByThread reports a function that is given to a thread or to a work item.
func isRunByThread(f *Function) bool {
	return slices.ContainsFunc(f.Callers, func(site *Site) bool { return site.Bound == ByFlow && Dispatches(site)&(Thread|Work) != 0 })
}
