package threads

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
)

// describe gives each stack its symbol, its place, its option and a name of its own.
func (f *finder) describe() {
	slices.SortStableFunc(f.Stacks, func(a, b *Stack) int { return cmp.Compare(a.Object.Addr, b.Object.Addr) })
	namesakes := map[string][]*Stack{}
	for _, s := range f.Stacks {
		if sym, found := f.image.SymbolAt(s.Object.Addr); found {
			s.Symbol, s.Place = firmware.SourceName(sym), f.build.DefinitionAt(s.Object.Addr).Place
		}
		s.Name, s.Option = f.nameOf(s), f.optionOf(s)
		namesakes[s.Name] = append(namesakes[s.Name], s)
	}
	for name, stacks := range namesakes {
		if len(stacks) == 1 {
			continue
		}
		slices.SortStableFunc(stacks, func(a, b *Stack) int {
			return cmp.Or(cmp.Compare(a.Symbol, b.Symbol), cmp.Compare(a.Place.Recorded, b.Place.Recorded))
		})
		for i, s := range stacks {
			s.Name = fmt.Sprintf("%s[%d]", name, i)
		}
	}
	slices.SortStableFunc(f.Stacks, func(a, b *Stack) int { return cmp.Compare(a.Name, b.Name) })
}

func (f *finder) nameOf(s *Stack) string {
	switch {
	case s.Kind == Main:
		return "main"
	case s.Kind == Idle:
		return "idle"
	case s.Kind == Interrupt:
		return "interrupts"
	case s.Name != "":
		return s.Name
	}
	if queue, found := f.image.SymbolAt(s.Queue); found && s.Queue != 0 && queue.Addr == s.Queue {
		return firmware.SourceName(queue)
	}
	if len(s.Starts) == 1 && s.Kind != WorkQueue {
		return calls.NameOf(s.Starts[0].Entry)
	}
	return cmp.Or(strings.TrimPrefix(s.Symbol, staticStackPrefix), fmt.Sprintf("%#x", s.Object.Addr))
}

// optionOf names the option that sets a stack's size, where that is sure.
func (f *finder) optionOf(s *Stack) string {
	options := sizeOptions(s.Symbol)
	if len(s.Starts) == 1 && s.Starts[0].Entry.BaseName() == shellEntry {
		options = []string{shellOption}
	}
	for _, option := range options {
		if f.gives(option, s) && (s.Place.File == "" || f.build.InSDK(s.Place)) {
			return option
		}
	}
	return ""
}

// gives reports whether an option's value makes an object of a stack's size, but for its alignment.
func (f *finder) gives(option string, s *Stack) bool {
	size := f.machine.size(option)
	least := f.layout.objectSize(size, use{forUsers: f.isForUsers(s.Object.Addr)})
	return size > 0 && least <= s.Object.Size && s.Object.Size <= roundUp(least, max(f.layout.align, f.layout.kernelReserved+f.layout.floatGuard))
}
