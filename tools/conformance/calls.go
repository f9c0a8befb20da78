package main

import (
	"fmt"
	"sort"
	"strings"
)

// A call is a site as `zpost calls` lists it.
type call struct {
	Site     uint64
	Indirect bool
	Bound    string
	Targets  []uint64 // nil if it is unresolved
}

// askCalls returns the calls by their sites.
func askCalls(b *build) (map[uint64]call, error) {
	graph, err := ask[struct{ Functions []struct{ Calls []call } }](b, "calls", b.dir)
	calls := map[uint64]call{}
	for _, f := range graph.Functions {
		for _, c := range f.Calls {
			calls[c.Site] = c
		}
	}
	return calls, err
}

// linkedCode returns an image that has functions, and in which calls have their final targets.
func (b *build) linkedCode() (*image, error) {
	im, err := b.image()
	if err == nil && (im.relocatable || len(im.functions) == 0) {
		err = errNotApplicable
	}
	return im, err
}

func headerField(header, name string) string {
	_, rest, _ := strings.Cut(header, name+":")
	value, _, _ := strings.Cut(rest, "\n")
	return strings.TrimSpace(value)
}

func entryOf(header string) uint64 { return number(headerField(header, "Entry point address"), 0) }

// machineOf names the instruction set, from readelf's file header.
func machineOf(header string) string {
	switch machine := headerField(header, "Machine"); {
	case machine == "ARM" && entryOf(header)&1 == 1:
		return thumb
	case machine == "ARM":
		return a32
	case machine == "RISC-V" && headerField(header, "Class") == "ELF64":
		return rv64
	case machine == "RISC-V":
		return rv32
	case machine == "Intel 80386":
		return x86
	case strings.HasSuffix(machine, "X86-64"):
		return x8664
	case strings.Contains(machine, "Xtensa"):
		return xtensa
	default:
		return machine
	}
}

// An Arm image counts under the instruction set that it starts in, and may hold the other too.
const (
	thumb   = "Thumb"
	a32     = "A32"
	aarch64 = "AArch64"
	rv32    = "RV32"
	rv64    = "RV64"
	x86     = "x86"
	x8664   = "x86-64"
	xtensa  = "Xtensa"
)

// codeAddress takes the Thumb bit off a pointer to code.
func (im *image) codeAddress(pointer uint64) uint64 {
	if im.machine == thumb || im.machine == a32 {
		return pointer &^ 1
	}
	return pointer
}

// findFunctions lets a function without a size reach past its labels, up to the next function or variable.
func (im *image) findFunctions() {
	for i, s := range im.symbols {
		if s.kind != "FUNC" || s.section == nil || s.section.kind == "NOBITS" || !strings.Contains(s.section.flags, "X") {
			continue
		}
		s.address = im.codeAddress(s.address)
		if s.size == 0 {
			end := s.section.address + s.section.size
			for _, next := range im.symbols[i:] {
				if start := im.codeAddress(next.address); start > s.address && next.section == s.section && (next.kind == "FUNC" || next.kind == "OBJECT") {
					end = start
					break
				}
			}
			s.size, s.unsized = end-s.address, true
		}
		if last := len(im.functions) - 1; last >= 0 && im.functions[last].address == s.address {
			im.functions[last].size = max(im.functions[last].size, s.size)
		} else {
			im.functions = append(im.functions, s)
		}
	}
}

func (s symbol) holds(address uint64) bool { return address-s.address < s.size }

// functionAt returns the innermost function that holds address, as assembly may give one several entries.
func (im *image) functionAt(address uint64) (function symbol, found bool) {
	after := sort.Search(len(im.functions), func(i int) bool { return im.functions[i].address > address })
	for i := after - 1; i >= 0; i-- {
		if im.functions[i].holds(address) {
			return im.functions[i], true
		}
	}
	return symbol{}, false
}

// codeName says where an address of code lies.
func (im *image) codeName(address uint64) string {
	switch f, found := im.functionAt(address); {
	case !found:
		return fmt.Sprintf("%#x", address)
	case f.address == address:
		return fmt.Sprintf("%#x <%s>", address, f.name)
	default:
		return fmt.Sprintf("%#x <%s+%#x>", address, f.name, address-f.address)
	}
}

// codeNames lists the first few addresses.
func (im *image) codeNames(addresses []uint64) string {
	const shown = 4
	var names []string
	for _, address := range addresses[:min(shown, len(addresses))] {
		names = append(names, im.codeName(address))
	}
	if len(addresses) > shown {
		names = append(names, fmt.Sprintf("%d more", len(addresses)-shown))
	}
	return "[" + strings.Join(names, ", ") + "]"
}
