package stacks

import (
	"slices"

	"zpost/internal/analysis/calls"
	"zpost/internal/analysis/threads"
	"zpost/internal/code"
	"zpost/internal/files/source"
)

// addCertain takes a root's deepest certain path, if the root can outgrow the stack at all.
func (w *walker) addCertain(b *Bound, root *visit, above int) {
	if uint64(above+root.deepest[worst].bytes) <= b.Usable.Size || b.Usable.Size == 0 {
		return
	}
	if path := pushed(above).then(w.certainPath(root, b.isEntry)); path.Bytes > b.Certain.Bytes {
		b.Certain = path
	}
}

func (b *Bound) isEntry(f *calls.Function) bool {
	return slices.ContainsFunc(b.Starts, func(start threads.Start) bool { return start.Entry == f })
}

// certainPath may take any branch of the user's code and of a thread's own loop. A
// branch in a library is often one that its callers' data never lets it take.
func (w *walker) certainPath(v *visit, isEntry func(*calls.Function) bool) Path {
	if known, isKnown := w.certain[v]; isKnown {
		return known
	}
	path := Path{v.frame, []Step{{v.f, 0, v.frame, true}}}
	var run *code.Run
	isUsual := func(at uint64) bool {
		if run == nil {
			run = w.run(v.invocation)
		}
		c := run.CallAt(at)
		return run.Err == nil && c != nil && (v.f == w.kernel.threadEntry || isEntry(v.f) || w.leadsToTable(v.f) || run.LikelihoodOf(c) >= code.Usually || w.isUsers(v.f))
	}
	for _, e := range v.edges {
		if !e.isCertain || e.isFatal || e.depth+e.to.deepest[worst].bytes <= path.Bytes || !isUsual(e.at) {
			continue
		}
		if longer := (Path{e.depth, []Step{{v.f, e.at, e.depth, true}}}).then(w.certainPath(e.to, isEntry)); longer.Bytes > path.Bytes {
			path = longer
		}
	}
	w.certain[v] = path
	return path
}

func (w *walker) isUsers(f *calls.Function) bool {
	function := w.graph.Debug.Function(f.Addr)
	return function != nil && !w.build.InSDK(source.Place{File: function.Unit})
}
