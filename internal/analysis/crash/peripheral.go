package crash

import (
	"slices"

	"zpost/elfparse"
	"zpost/internal/analysis/threads"
	"zpost/internal/dt"
	"zpost/internal/firmware"
)

// region is one block of a node's registers.
type region struct {
	threads.Span
	node *dt.Node
}

// findRegions leaves out memory, and the nodes whose addresses are not the processor's.
func (e *Explainer) findRegions() (regions []region, err error) {
	tree, err := e.build.MatchedDevicetree()
	if err != nil {
		return nil, err
	}
	for _, node := range tree.Nodes {
		details, err := node.Details()
		if err != nil {
			return nil, err
		}
		if details.Bus != nil || isStorage(node) {
			continue
		}
		for _, r := range details.Registers {
			if r.Address == nil || r.Size == nil || !r.Address.IsUint64() || !r.Size.IsUint64() {
				continue
			}
			span := threads.Span{Addr: r.Address.Uint64(), Size: r.Size.Uint64()}
			if span.Addr >= NullPage && !slices.ContainsFunc(e.image.Sections(), func(s *elfparse.Section) bool { return s.Size > 0 && span.Holds(s.Addr) }) {
				regions = append(regions, region{span, node})
			}
		}
	}
	return regions, nil
}

// isStorage tells memory and all that lies in it, such as partitions, whose addresses are offsets.
func isStorage(node *dt.Node) bool {
	for ; node != nil; node = node.Parent {
		if slices.ContainsFunc(node.Compatibles, isMemoryCompatible) || isMemoryName(node.Name) {
			return true
		}
	}
	return false
}

// peripheralAt takes the smallest block, as a bus's may hold those of its children. An enabled node wins a tie.
func (e *Explainer) peripheralAt(addr uint64) Address {
	var best *region
	for i, r := range e.regions {
		if r.Holds(addr) && (best == nil || r.Size < best.Size || r.Size == best.Size && r.node.Enabled() && !best.node.Enabled()) {
			best = &e.regions[i]
		}
	}
	if best == nil {
		return Address{Addr: addr}
	}
	device := e.onlyDevice(func(d *firmware.Device) bool { return d.Node == best.node })
	return Address{Addr: addr, Kind: Peripheral, Name: best.node.Path, Offset: addr - best.Addr, Device: device, Node: best.node}
}
