package firmware

import (
	"slices"

	"zpost/devhandles"
	"zpost/elfparse"
)

// findSharedNodes gives its ordinal to a node's second device. Its symbol cannot
// have the ordinal in its name, so only the first link's array tells. That file
// is opened only if a device that seems to have no node has a node's edges.
func (b *Build) findSharedNodes(final *devhandles.Table) {
	if !slices.ContainsFunc(final.Entries, hidesItsNode) {
		return
	}
	// Without a readable first link the device stays as the final one shows it.
	if img, err := b.FirstLink(); err == nil {
		if first, err := devhandles.Read(img); err == nil {
			copyOrdinals(final.Entries, first.Entries)
		}
	}
}

func hidesItsNode(e devhandles.Entry) bool {
	return e.Ordinal == elfparse.NoOrdinal && e.NodeID == "" && !e.FirstPass && len(e.Stored.Requires)+len(e.Stored.Supports) > 0
}

// copyOrdinals takes nothing from a first link of other devices.
func copyOrdinals(final, first []devhandles.Entry) {
	if !slices.EqualFunc(final, first, func(a, b devhandles.Entry) bool {
		return a.Name == b.Name && (a.Symbol.Name == "" || a.Symbol.Name == b.Symbol.Name)
	}) {
		return
	}
	for i := range final {
		if final[i].Ordinal == elfparse.NoOrdinal {
			final[i].Ordinal = first[i].Ordinal
		}
	}
}
