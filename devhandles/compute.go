package devhandles

import (
	"cmp"
	"fmt"
	"slices"

	"zpost/elfparse"
)

// Devicetree is what the computation needs of a devicetree. Nodes go by their
// dependency ordinals; the root is 0.
type Devicetree interface {
	// Path returns the node's path, or "" if no node has that ordinal.
	Path(ordinal int) string
	// DependsOn returns the nodes that the node directly depends on.
	DependsOn(ordinal int) []int
}

// Options are the build's choices that shape the arrays.
type Options struct {
	// SupportedByOrdinal sorts supported devices by ordinal, as Zephyr does
	// since March 2026, in place of by handle.
	SupportedByOrdinal bool
	// Dynamic makes the arrays writable (CONFIG_DEVICE_DEPS_DYNAMIC).
	Dynamic bool
	// SpareSlots is the number of empty supported slots for each power domain.
	SpareSlots int
}

// Result is the final arrays of an image.
type Result struct {
	// Lists holds each device's handles, in the order of [Table.Entries].
	Lists []Lists
	// Warnings describes each injected dependency that has no handle.
	Warnings []string

	mutable []Lists
	table   *Table
	tree    Devicetree
	options Options
}

// Compute works out each device's lists from the devicetree. A dependency on
// a node without a device passes on to what that node depends on. Injected
// dependencies come from the stored arrays, of either pass.
func (t *Table) Compute(tree Devicetree, options Options) (*Result, error) {
	if options.SpareSlots < 0 || options.SpareSlots >= terminator {
		return nil, fmt.Errorf("%d spare slots are out of range; give a number from 0 to 32,766", options.SpareSlots)
	}
	r := &Result{table: t, tree: tree, options: options}
	for _, e := range slices.Concat(t.Entries, t.mutable) {
		if e.Ordinal != elfparse.NoOrdinal && tree.Path(e.Ordinal) == "" {
			return nil, fmt.Errorf("%s: %s has ordinal %d, which the devicetree lacks; the two are from different builds, so rebuild",
				t.image.Path(), e.Symbol.Name, e.Ordinal)
		}
	}
	r.Lists = relate(t.Entries, tree, options)
	for _, e := range t.mutable {
		// It has no handle, so only its own array may know of it.
		lists := relate(append(t.Entries, e), tree, options)[len(t.Entries)]
		isSelf := func(handle int) bool { return handle > len(t.Entries) }
		r.mutable = append(r.mutable, Lists{
			slices.DeleteFunc(lists.Requires, isSelf), slices.DeleteFunc(lists.Injected, isSelf), slices.DeleteFunc(lists.Supports, isSelf),
		})
	}
	r.Warnings = droppedInjections(t.Entries, tree)
	return r, nil
}

// relate returns the lists of entries, which it numbers from 1.
func relate(entries []Entry, tree Devicetree, options Options) []Lists {
	handles := handlesByOrdinal(entries)
	ordinals := make([]int, 0, len(handles))
	for ordinal := range handles {
		ordinals = append(ordinals, ordinal)
	}
	slices.Sort(ordinals)
	walk := newWalker(tree, handles, ordinals)
	lists := make([]Lists, len(entries))
	for _, ordinal := range ordinals {
		handle := handles[ordinal]
		own := &lists[handle-1]
		own.Requires = walk.devicesBehind(ordinal)
		own.Injected = injectedHandles(&entries[handle-1], handles, len(entries))
		// Supporting is requiring turned round, but a self-edge runs one way only.
		for _, required := range own.Requires {
			if required != handle {
				lists[required-1].Supports = append(lists[required-1].Supports, handle)
			}
		}
		for _, injected := range own.Injected {
			lists[injected-1].Supports = append(lists[injected-1].Supports, handle)
		}
	}
	for i := range lists {
		// They were added by ordinal.
		lists[i].Supports = slices.Compact(lists[i].Supports)
		if !options.SupportedByOrdinal {
			slices.Sort(lists[i].Supports)
		}
	}
	return lists
}

func injectedHandles(e *Entry, handles map[int]int, count int) (injected []int) {
	for _, value := range e.Stored.Injected {
		if e.FirstPass {
			value = handles[value]
		}
		if value >= 1 && value <= count {
			injected = append(injected, value)
		}
	}
	return sortedSet(injected)
}

func sortedSet(values []int) []int {
	slices.Sort(values)
	return slices.Compact(values)
}

// walker finds the nearest devices behind a node's dependencies.
type walker struct {
	tree    Devicetree
	handles map[int]int
	// behind remembers the answer for the deviceless nodes that devices depend
	// on. Many devices share those, and remembering no others bounds the memory
	// by the size of the result.
	behind  map[int][]int
	visited map[int]int // by ordinal, the last round that saw it
	round   int
}

func newWalker(tree Devicetree, handles map[int]int, ordinals []int) *walker {
	w := &walker{tree: tree, handles: handles, behind: map[int][]int{0: nil}, visited: map[int]int{}}
	var shared []int
	for _, ordinal := range ordinals {
		for _, next := range tree.DependsOn(ordinal) {
			if next != 0 && handles[next] == 0 {
				shared = append(shared, next)
			}
		}
	}
	// Ordinals put dependencies first, so each walk ends at earlier answers.
	for _, ordinal := range sortedSet(shared) {
		w.behind[ordinal] = w.devicesBehind(ordinal)
	}
	return w
}

func (w *walker) devicesBehind(start int) (found []int) {
	w.round++
	for pending := []int{start}; len(pending) > 0; {
		ordinal := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, next := range w.tree.DependsOn(ordinal) {
			if handle := w.handles[next]; handle != 0 {
				found = append(found, handle)
			} else if w.visited[next] != w.round {
				w.visited[next] = w.round
				if known, remembered := w.behind[next]; remembered {
					found = append(found, known...)
				} else {
					pending = append(pending, next)
				}
			}
		}
	}
	return sortedSet(found)
}

func droppedInjections(entries []Entry, tree Devicetree) (warnings []string) {
	handles := handlesByOrdinal(entries)
	for i := range entries {
		e := &entries[i]
		if !e.FirstPass {
			continue
		}
		device := cmp.Or(e.Name, e.Symbol.Name)
		for _, ordinal := range sortedSet(slices.Clone(e.Stored.Injected)) {
			path := tree.Path(ordinal)
			var cause string
			switch {
			case path == "":
				cause = fmt.Sprintf("ordinal %d, which no node has", ordinal)
			case handles[ordinal] == 0:
				cause = fmt.Sprintf("%s (ordinal %d), which has no device", path, ordinal)
			case e.Ordinal == elfparse.NoOrdinal:
				cause = path + ", but only a device with a node can"
			default:
				continue
			}
			warnings = append(warnings, fmt.Sprintf("%s injects a dependency on %s; it is left out of the array", device, cause))
		}
	}
	return warnings
}

// array returns the final array of e, without padding.
func (r *Result) array(e *Entry, lists Lists) []int16 {
	spare := 0
	if e.PowerDomain {
		spare = r.options.SpareSlots
	}
	return r.table.dialect.encode(lists, spare)
}

// title names a device by its node, or else by its symbol.
func (r *Result) title(e *Entry) string {
	if e.Ordinal == elfparse.NoOrdinal {
		return e.Symbol.Name
	}
	return r.tree.Path(e.Ordinal)
}
