package threads

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
)

// describe gives each stack its symbol, its place, its option and a name of its own.
func (f *finder) describe() {
	slices.SortStableFunc(f.Stacks, func(a, b *Stack) int { return cmp.Compare(a.Object.Addr, b.Object.Addr) })
	namesakes := map[string]int{}
	for _, s := range f.Stacks {
		if sym, found := f.image.SymbolAt(s.Object.Addr); found {
			s.Symbol, s.Place = firmware.SourceName(sym), f.build.DefinitionAt(s.Object.Addr).Place
		}
		s.Name, s.Option = f.nameOf(s), f.optionOf(s)
		namesakes[s.Name]++
	}
	slices.SortStableFunc(f.Stacks, func(a, b *Stack) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Symbol, b.Symbol), cmp.Compare(a.Place.Recorded, b.Place.Recorded))
	})
	numbers := map[string]int{}
	for _, s := range f.Stacks {
		if name := s.Name; namesakes[name] > 1 {
			s.Name = fmt.Sprintf("%s[%d]", name, numbers[name])
			numbers[name]++
		}
	}
}

func (f *finder) nameOf(s *Stack) string {
	switch {
	case s.Kind == Main:
		return "main"
	case s.Kind == Idle:
		return "idle"
	case s.Kind == Interrupt:
		return "interrupts"
	case s.Symbol == queueStack:
		return "sysworkq"
	case s.Name != "":
		return s.Name
	}
	if queue, found := f.image.SymbolAt(s.Queue); found && s.Queue != 0 && queue.Addr == s.Queue {
		return firmware.SourceName(queue)
	}
	if entry := onlyEntry(s); entry != nil && s.Kind != WorkQueue {
		return calls.NameOf(entry)
	}
	return cmp.Or(strings.TrimPrefix(s.Symbol, staticStackPrefix), fmt.Sprintf("%#x", s.Object.Addr))
}

// onlyEntry is the function that all threads on a stack start with, or nil.
func onlyEntry(s *Stack) *calls.Function {
	if len(s.Starts) == 0 || slices.ContainsFunc(s.Starts, func(start Start) bool { return start.Entry != s.Starts[0].Entry }) {
		return nil
	}
	return s.Starts[0].Entry
}

// optionOf names the option that sets a stack's size, where that is sure.
func (f *finder) optionOf(s *Stack) string {
	var options []string
	entry, isKernels := onlyEntry(s), s.Kind == Main || s.Kind == Idle || s.Kind == Interrupt || s.Symbol == queueStack
	if entry != nil && entry.BaseName() == shellEntry {
		options = []string{shellOption}
	} else if isKernels || s.Place.File == "" || f.build.InSDK(s.Place) {
		options = sizeOptions(s.Symbol)
	}
	if at := slices.IndexFunc(options, func(option string) bool { return f.gives(option, s) }); at >= 0 {
		return options[at]
	}
	if isKernels {
		return ""
	}
	var fitting []string
	words := wordsOf(s.Name, s.Symbol, path.Base(s.Place.File), path.Base(path.Dir(s.Place.File)), subsystemOf(s.Place.File))
	for option := range f.machine.Config {
		if strings.HasSuffix(option, "_STACK_SIZE") && f.gives(option, s) && isNamedAfter(option, words) {
			fitting = append(fitting, option)
		}
	}
	if len(fitting) != 1 {
		return ""
	}
	return "CONFIG_" + strings.TrimPrefix(fitting[0], "CONFIG_")
}

// subsystemOf is the part of a path below Zephyr's directory of subsystems or of drivers, or "".
func subsystemOf(file string) string {
	for _, directory := range []string{"subsys/", "drivers/"} {
		if _, below, found := strings.Cut(file, directory); found {
			return strings.Replace(below, "bluetooth", "bt", 1)
		}
	}
	return ""
}

func wordsOf(texts ...string) []string {
	return strings.FieldsFunc(strings.ToLower(strings.Join(texts, " ")), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// isNamedAfter reports whether every telling word of an option is among those of a stack.
func isNamedAfter(option string, words []string) bool {
	telling := slices.DeleteFunc(wordsOf(option), func(word string) bool {
		return word == "config" || word == "thread" || word == "stack" || word == "size"
	})
	// A stack in main.c is not therefore main's.
	return len(telling) > 0 && !slices.Equal(telling, []string{"main"}) &&
		!slices.ContainsFunc(telling, func(word string) bool { return !slices.Contains(words, word) })
}

// gives reports whether an option's value makes an object of a stack's size, but for its alignment.
func (f *finder) gives(option string, s *Stack) bool {
	size := f.machine.size(option)
	least := f.layout.objectSize(size, use{forUsers: f.isForUsers(s.Object.Addr)})
	return size > 0 && least <= s.Object.Size && s.Object.Size <= roundUp(least, max(f.layout.align, f.layout.kernelReserved+f.layout.floatGuard))
}
