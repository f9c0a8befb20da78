package dt

import (
	"errors"
	"slices"
)

var errNoConfig = errors.New("their form depends on the build's .config, which is not at hand")

// LevelBits gives the widths of the first two levels of the kernel's
// multi-level interrupt numbers, or an error that says why it has none.
type LevelBits func() (bits [2]int, err error)

// EncodedIRQ returns the number by which Zephyr's kernel knows an interrupt.
// At level 1 that is the irq cell; deeper ones need Tree.LevelBits.
func (s Specifier) EncodedIRQ() (number int64, ok bool) {
	switch {
	case s.Level == 1:
		return s.Cell("irq")
	case s.encoded == nil:
		return 0, false
	}
	return *s.encoded, true
}

// findInterruptLevels fills in the levels once all interrupts are known.
func (t *Tree) findInterruptLevels() {
	for _, n := range t.Nodes {
		for i := range n.details.Interrupts {
			n.details.Interrupts[i].Level = interruptLevel(n, n.details.Interrupts[i].Controller)
		}
		if len(n.details.Interrupts) > 0 {
			n.details.InterruptLevel = n.details.Interrupts[0].Level
		}
	}
}

// interruptLevel follows each controller's first interrupt up to the CPU.
func interruptLevel(n, controller *Node) int {
	const deepest = 16 // ends a loop of controllers
	for level := 1; controller != nil && level <= deepest; level++ {
		if controller == n || len(controller.details.Interrupts) == 0 {
			return level
		}
		n, controller = controller, controller.details.Interrupts[0].Controller
	}
	return 0
}

// encodeInterrupts numbers the interrupts beyond level 1, once the levels are known.
func (t *Tree) encodeInterrupts() {
	for _, n := range t.Nodes {
		d := n.details
		if !slices.ContainsFunc(d.Interrupts, func(s Specifier) bool { return s.Level > 1 }) {
			continue
		}
		bits, err := t.LevelBits()
		if err != nil {
			d.Unknown = append(d.Unknown, "encoded interrupt numbers: "+err.Error())
			continue
		}
		for i, s := range d.Interrupts {
			d.Interrupts[i].encoded = encode(s, bits)
		}
	}
}

// encode packs the lines from the CPU's outwards. Outer levels count from 1, so that 0 can mean none.
func encode(s Specifier, bits [2]int) *int64 {
	if s.Level < 2 || s.Level > len(bits)+1 {
		return nil
	}
	number, ok := s.Cell("irq")
	for level := s.Level; ok && level > 1; level-- {
		s = s.Controller.details.Interrupts[0]
		var line int64
		line, ok = s.Cell("irq")
		number = (number+1)<<bits[level-2] | line
	}
	if !ok {
		return nil
	}
	return &number
}
