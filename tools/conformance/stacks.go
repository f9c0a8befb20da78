package main

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// A stack is what `zpost stack` says of one, and what a run has shown.
type stack struct {
	Name                 string
	Object, Usable       region
	Worst, Fatal, Direct int
	Complete             bool

	bound    int    // Worst, or the fatal path if the run took one and that is deeper
	used     int    // below the top of the usable part; 0 if nothing ran on it, or it cannot be measured
	above    int    // bytes written above that top
	sentinel uint64 // the address of the kernel's mark at the bottom, or 0
	full     bool   // the object's lowest word is used, so the run may have gone past it
}

// sentinelWord is what CONFIG_STACK_SENTINEL writes at the bottom of a stack.
const sentinelWord = 0xf0f0f0f0

func measureStacks(b *build) ([]stack, error) {
	marks, err := paintAndRun(b)
	if err != nil {
		return nil, err
	}
	im, _ := b.image() // the run needed it
	listed, err := askStacks(b)
	if err != nil {
		return nil, err
	}
	return marks.measure(listed, im.objects(0, ^uint64(0))), nil
}

func askStacks(b *build) ([]stack, error) {
	answer, err := ask[struct{ Stacks []stack }](b, "stack", b.dir)
	return answer.Stacks, err
}

// measure returns the stacks that zpost lists and those that it has missed, by address.
func (w *watermarks) measure(listed []stack, variables []symbol) []stack {
	stacks := slices.Concat(listed, w.unlisted(listed, variables))
	slices.SortStableFunc(stacks, func(a, b stack) int { return cmp.Compare(a.Object.Address, b.Object.Address) })
	for i := range stacks {
		w.read(&stacks[i])
	}
	for i := 1; i < len(stacks); i++ {
		if below := &stacks[i-1]; stacks[i].full && below.Object.end() == stacks[i].Object.Address {
			below.used, below.above, below.sentinel = 0, 0, 0 // the marks may be its neighbour's
		}
	}
	return stacks
}

// unlisted returns each painted variable that is named as a stack, if zpost lists none of it or not all that was used.
func (w *watermarks) unlisted(listed []stack, variables []symbol) []stack {
	isListed := func(address uint64) bool {
		return slices.ContainsFunc(listed, func(s stack) bool { return s.Object.holds(address) })
	}
	var stacks []stack
	for _, v := range variables {
		painted := slices.ContainsFunc(w.painted, func(r region) bool { return r.holds(v.address) })
		// The buffer of a k_stack holds data, not frames.
		if !painted || !strings.Contains(strings.ToLower(v.name), "stack") || strings.HasPrefix(v.name, "_k_stack_buf_") {
			continue
		}
		object := region{v.address, v.size}
		inPart := slices.ContainsFunc(listed, func(s stack) bool { return v.holds(s.Object.Address) })
		if !inPart || len(slices.DeleteFunc(w.writtenIn(object), isListed)) > 0 {
			stacks = append(stacks, stack{Name: v.name, Object: object})
		}
	}
	return stacks
}

// writtenIn returns the addresses of the words that have lost their paint, the lowest first.
func (w *watermarks) writtenIn(r region) []uint64 {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(w.written)), func(address uint64) bool { return !r.holds(address) })
}

func (w *watermarks) read(s *stack) {
	s.bound = s.Worst
	if w.fatal {
		s.bound = max(s.Worst, s.Fatal)
	}
	usable := s.Usable
	if usable.Size == 0 {
		usable = s.Object
	}
	words := w.writtenIn(s.Object)
	if len(words) > 0 && w.written[words[0]] == sentinelWord {
		s.sentinel, words = words[0], words[1:]
	}
	// A thread that enters user mode has its stack wiped. Zero is then the paint.
	if w.userMode && w.isWiped(usable) {
		words = slices.DeleteFunc(words, func(address uint64) bool { return w.written[address] == 0 })
	}
	below, _ := slices.BinarySearch(words, usable.end())
	s.above = 4 * (len(words) - below)
	if below > 0 {
		s.used, s.full = int(usable.end()-words[0]), words[0] == s.Object.Address
	}
}

// isWiped reports whether the lower quarter of a stack holds only zeros, and maybe the sentinel.
func (w *watermarks) isWiped(usable region) bool {
	for address := usable.Address + 4; address < usable.Address+usable.Size/4; address += 4 {
		if word, written := w.written[address]; !written || word != 0 {
			return false
		}
	}
	return true
}
