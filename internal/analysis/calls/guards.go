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

// isInSharedHelper reports whether a call is a line of a function with branches
// that another context's code holds inlined. That may be f itself.
func (w *walker) isInSharedHelper(f *Function, site *code.Call) bool {
	// The SDK's headers only pass a call on, so the branch is not theirs.
	helpers := slices.DeleteFunc(w.Debug.Frames(site.Site), func(frame debuginfo.Frame) bool {
		isWrapper := path.Ext(frame.File) == ".h" && w.build.InSDK(w.build.Place(frame.File, frame.Line, frame.Dir))
		return isWrapper || roleOf(kernelName(frame.Function)) != role{}
	})
	if site.Callee == nil || len(helpers) == 0 {
		return false
	}
	// What is inlined here may be called there.
	others := slices.Clone(w.Functions[site.Callee.Index].Callers)
	for _, frame := range w.Debug.Frames(site.Site) {
		for _, apart := range w.Named(frame.Function) {
			others = append(others, apart.Callers...)
		}
	}
	shared := map[string]bool{}
	for _, other := range others {
		if other.Caller == f || w.private[other.Caller.Index] {
			continue
		}
		for _, frame := range w.Debug.Frames(other.Site) {
			if slices.Contains(helpers, frame) {
				shared[frame.Function] = true
			}
		}
	}
	return len(shared) > 0 && w.branchesIn(f, shared)
}

// branchesIn reports whether f has a test among the lines of the named functions.
func (w *walker) branchesIn(f *Function, names map[string]bool) bool {
	return slices.ContainsFunc(w.Program.Branches(f.Function), func(at uint64) bool {
		return slices.ContainsFunc(w.Debug.Frames(at), func(frame debuginfo.Frame) bool { return names[frame.Function] })
	})
}

// hidesArguments reports a call that passes what the callee's branches may go by
// and the walk does not carry: text, or the address of a local variable.
func (w *walker) hidesArguments(site *code.Call, inner call) bool {
	for word, argument := range site.Arguments {
		isLost := argument.IsConst() && (word >= len(inner.arguments) || !inner.arguments[word].IsConst())
		if (isLost || argument.Node == code.Stack) && w.takes(inner.f, word) {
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
