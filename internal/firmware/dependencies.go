package firmware

import (
	"errors"
	"fmt"
	"slices"

	"zpost/devhandles"
	"zpost/elfparse"
	"zpost/internal/dt"
)

// ErrBadHandles is in the warning about stored arrays that cannot be right.
var ErrBadHandles = errors.New("stores values that are no handles")

// Graph gives devhandles a devicetree.
type Graph struct{ Tree *dt.Tree }

// Path implements [devhandles.Devicetree].
func (g Graph) Path(ordinal int) string {
	if node := g.Tree.ByOrdinal(ordinal); node != nil {
		return node.Path
	}
	return ""
}

// DependsOn implements [devhandles.Devicetree].
func (g Graph) DependsOn(ordinal int) []int {
	if node := g.Tree.ByOrdinal(ordinal); node != nil {
		return ordinals(node.DependsOn)
	}
	return nil
}

// Handles computes the arrays that the devicetree calls for.
func (b *Build) Handles(options devhandles.Options) (*devhandles.Result, error) {
	if options != (devhandles.Options{}) {
		return b.computeHandles(options)
	}
	return Once(b, func(b *Build) (*devhandles.Result, error) { return b.computeHandles(options) })
}

// FirstLinkHandles is Handles for an image that must be a first link. A fault of
// the image is reported ahead of one of the devicetree.
func (b *Build) FirstLinkHandles(options devhandles.Options) (*devhandles.Result, error) {
	result, computeErr := b.Handles(options)
	table, err := b.Table()
	if err != nil {
		return nil, err
	}
	if err := table.RequireFirstPass(); err != nil {
		return nil, err
	}
	return result, computeErr
}

func (b *Build) computeHandles(options devhandles.Options) (*devhandles.Result, error) {
	table, err := b.Table()
	if err != nil {
		return nil, err
	}
	tree, err := b.MatchedDevicetree()
	if len(table.Entries) == 0 && errors.Is(err, ErrNoDevicetree) {
		return table.Compute(partialGraph{}, options)
	}
	if err != nil {
		return nil, err
	}
	// Zephyr 2.4 names a device's node, and stores no ordinal.
	if slices.ContainsFunc(table.Entries, func(e devhandles.Entry) bool { return e.Ordinal == elfparse.NoOrdinal && e.NodeID != "" }) {
		numbered := *table
		numbered.Entries = slices.Clone(table.Entries)
		for i, node := range nodesOf(table, tree) {
			if node != nil {
				numbered.Entries[i].Ordinal = node.Ordinal
			}
		}
		table = &numbered
	}
	return table.Compute(Graph{tree}, options)
}

// partialGraph is the part of the devicetree that first-pass arrays reveal:
// the edges that start or end at a device.
type partialGraph map[int][]int

func (partialGraph) Path(int) string { return "?" }

func (g partialGraph) DependsOn(ordinal int) []int { return g[ordinal] }

// storedLists returns the dependencies that the image alone gives, or nil.
func (b *Build) storedLists(table *devhandles.Table) ([]devhandles.Lists, error) {
	if slices.ContainsFunc(table.Entries, func(e devhandles.Entry) bool { return e.Deps.Size == 0 }) {
		return nil, nil
	}
	if !slices.ContainsFunc(table.Entries, func(e devhandles.Entry) bool { return !e.FirstPass }) {
		graph := partialGraph{}
		for _, e := range table.Entries {
			graph[e.Ordinal] = append(graph[e.Ordinal], e.Stored.Requires...)
			for _, ordinal := range e.Stored.Supports {
				graph[ordinal] = append(graph[ordinal], e.Ordinal)
			}
		}
		result, err := table.Compute(graph, devhandles.Options{})
		if err != nil {
			return nil, err
		}
		if len(table.Entries) > 0 {
			b.Warn(fmt.Errorf("%s is a first link, which stores only direct edges: without its devicetree, "+
				"dependencies through nodes that have no device may be missing", b.Files.Image))
		}
		return result.Lists, nil
	}
	return b.finalLists(table), nil
}

func (b *Build) finalLists(table *devhandles.Table) []devhandles.Lists {
	lists := make([]devhandles.Lists, len(table.Entries))
	faulty := false
	valid := func(stored []int) []int {
		handles := slices.DeleteFunc(slices.Clone(stored), func(handle int) bool { return handle < 1 || handle > len(lists) })
		faulty = faulty || len(handles) < len(stored)
		slices.Sort(handles)
		return slices.Compact(handles)
	}
	for i, e := range table.Entries {
		if faulty = faulty || e.FirstPass; !e.FirstPass {
			lists[i] = devhandles.Lists{Requires: valid(e.Stored.Requires), Injected: valid(e.Stored.Injected), Supports: valid(e.Stored.Supports)}
		}
	}
	if faulty {
		b.Warn(fmt.Errorf("%s %w, which are left out here; run zpost check", b.Files.Image, ErrBadHandles))
	}
	if !table.StoresSupported {
		for i := range lists {
			for _, handle := range valid(slices.Concat(lists[i].Requires, lists[i].Injected)) {
				if handle != i+1 {
					lists[handle-1].Supports = append(lists[handle-1].Supports, i+1)
				}
			}
		}
	}
	return lists
}
