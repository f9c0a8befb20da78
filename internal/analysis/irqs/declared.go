package irqs

import (
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/firmware"
)

// declaration is one entry of an enabled node's interrupts.
type declaration struct {
	node   *dt.Node
	device *firmware.Device // nil if the node has none
	dt.Specifier
	line line
	// beyond is why no slot of the table is this interrupt's, or nil.
	beyond   error
	slot     int
	answered bool // by a connection
}

// declarations lists the interrupts of the enabled nodes, and of any with a device.
func declarations(tree *dt.Tree, devices []firmware.Device, n *numbering) ([]*declaration, error) {
	byNode := make(map[*dt.Node]*firmware.Device, len(devices))
	for i := range devices {
		// Of several devices on a node, the one that DEVICE_DT_GET finds stands for it.
		if d := &devices[i]; byNode[d.Node] == nil || strings.HasPrefix(d.Symbol.Name, "__device_dts_ord_") {
			byNode[d.Node] = d
		}
	}
	var all []*declaration
	for _, node := range tree.Nodes {
		if !node.Enabled() && byNode[node] == nil {
			continue
		}
		details, err := node.Details()
		if err != nil {
			return nil, err
		}
		// A controller repeats its lines for each CPU.
		type identity struct {
			line line
			name string
		}
		seen := map[identity]bool{}
		for _, specifier := range details.Interrupts {
			d := &declaration{node: node, device: byNode[node], Specifier: specifier}
			d.locate(n)
			if key := (identity{d.line, d.Name}); d.line.level == 0 || !seen[key] {
				seen[key], all = true, append(all, d)
			}
		}
	}
	return all, nil
}

// locate follows the controllers up to the CPU. The irq cell of a GIC already
// includes the base of its type.
func (d *declaration) locate(n *numbering) {
	specifier := d.Specifier
	if specifier.Controller == nil && !n.multiLevel {
		specifier.Level = 1 // old headers name no controller
	}
	if specifier.Level < 1 || specifier.Level > deepestLevel {
		d.beyond = errNoRoute
		return
	}
	l := line{level: specifier.Level}
	for i := l.level - 1; i >= 0; i-- {
		number, numbered := specifier.Cell("irq")
		if !numbered {
			d.beyond = errNoLines
			return
		}
		if l.at[i] = int(number); i > 0 {
			controller, _ := specifier.Controller.Details() // decoded with the node's
			specifier = controller.Interrupts[0]
		}
	}
	d.line = l
	var inTable bool
	switch d.slot, inTable = n.slotOf(l); {
	case isMatrix(specifier.Controller):
		d.beyond = errMatrix
	case !inTable:
		d.beyond = errPassedOn
	}
}

// isMatrix recognises controllers whose numbers are sources and not CPU lines.
func isMatrix(controller *dt.Node) bool {
	return controller != nil && slices.ContainsFunc(controller.Compatibles, func(compatible string) bool {
		return strings.HasPrefix(compatible, "espressif,")
	})
}
