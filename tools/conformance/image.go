package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An image is an ELF as readelf describes it. Go's debug/elf is left alone, as zpost uses it.
type image struct {
	data                   []byte
	machine                string
	wordSize, entry        uint64
	bigEndian, relocatable bool
	sections               map[uint64]*section
	symbols                []symbol // by address
	functions              []symbol // by address, without the Thumb bit
	addresses              map[string]uint64
	relocated              map[uint64]uint64 // the pointer at each place, in a relocatable image
}

type section struct {
	name, kind, flags     string
	address, offset, size uint64
	copied                bool // it is loaded at another address than it runs at
}

type symbol struct {
	name, kind    string
	address, size uint64
	section       *section
	unsized       bool // a function whose size is worked out, as only assembly leaves it out
}

var (
	sectionLine    = regexp.MustCompile(`(?m)^ +\[ *(\d+)\] (\S+) +(\S+) +([0-9a-f]+) ([0-9a-f]+) ([0-9a-f]+) [0-9a-f]+ +([A-Za-z]*) +\d+ +(\d+) +\d+$`)
	segmentLine    = regexp.MustCompile(`(?m)^ +LOAD +\S+ (\S+) (\S+) (\S+) `)
	symbolLine     = regexp.MustCompile(`(?m)^ *(\d+): ([0-9a-f]+) +(\w+) (\w+) +\w+ +\w+ +(\d+|ABS) ([^$\s]\S*)$`)
	relocationLine = regexp.MustCompile(`(?m)^([0-9a-f]+) +([0-9a-f]+) R_(?:386_32|X86_64_64) +[0-9a-f]+ +\S+(?: \+ ([0-9a-f]+))?$`)
)

// number parses digits that a pattern has matched.
func number(digits string, base int) uint64 {
	n, _ := strconv.ParseUint(digits, base, 64)
	return n
}

func readImage(path string) (*image, error) {
	out := programAt("readelf")("", "--wide", "--file-header", "--sections", "--segments", "--symbols", path)
	if out.err != nil {
		return nil, out.err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	head, _, _ := strings.Cut(out.stdout, "Section Headers:")
	im := &image{
		data: data, wordSize: 4, sections: map[uint64]*section{}, addresses: map[string]uint64{},
		machine:     machineOf(head),
		bigEndian:   strings.Contains(head, "big endian"),
		relocatable: strings.Contains(head, " REL ("),
	}
	if strings.Contains(head, "ELF64") {
		im.wordSize = 8
	}
	segments := segmentLine.FindAllStringSubmatch(out.stdout, -1)
	for _, m := range sectionLine.FindAllStringSubmatch(out.stdout, -1) {
		index := number(m[1], 10)
		s := &section{name: m[2], kind: m[3], flags: m[7], address: number(m[4], 16), offset: number(m[5], 16), size: number(m[6], 16)}
		if im.relocatable {
			s.address = index << 32 // all start at 0, so keep them apart
		}
		for _, segment := range segments {
			s.copied = s.copied || s.address-number(segment[1], 0) < number(segment[3], 0) && segment[1] != segment[2]
		}
		im.sections[index] = s
	}
	byIndex := map[uint64]uint64{}
	_, table, _ := strings.Cut(out.stdout, "Symbol table '.symtab'")
	for _, m := range symbolLine.FindAllStringSubmatch(table, -1) {
		s := symbol{name: m[6], kind: m[4], address: number(m[2], 16), size: number(m[3], 0), section: im.sections[number(m[5], 10)]}
		if im.relocatable && s.section != nil {
			s.address += s.section.address
		}
		byIndex[number(m[1], 10)], im.addresses[s.name] = s.address, s.address
		im.symbols = append(im.symbols, s)
	}
	slices.SortStableFunc(im.symbols, func(a, b symbol) int { return cmp.Compare(a.address, b.address) })
	im.entry = im.codeAddress(entryOf(head))
	im.findFunctions()
	if im.relocatable {
		return im, im.relocate(path, byIndex)
	}
	return im, nil
}

// relocate works out the pointers of native_sim's image, which is linked only in part.
func (im *image) relocate(path string, symbols map[uint64]uint64) error {
	out := programAt("readelf")("", "--wide", "--relocs", path)
	im.relocated = map[uint64]uint64{}
	for _, table := range strings.Split(out.stdout, "Relocation section '")[1:] {
		name, _, _ := strings.Cut(table, "'")
		for _, s := range im.sections {
			if name != ".rel"+s.name && name != ".rela"+s.name || !strings.Contains(s.flags, "A") {
				continue
			}
			for _, m := range relocationLine.FindAllStringSubmatch(table, -1) {
				place, index := s.address+number(m[1], 16), number(m[2], 16)>>8
				if im.wordSize == 8 {
					index >>= 24
				}
				im.relocated[place] = symbols[index] + im.pointer(place) + number(m[3], 16)
			}
		}
	}
	return out.err
}

// sectionAt returns the loaded section that holds address, or an empty one.
func (im *image) sectionAt(address uint64) *section {
	found := &section{}
	for _, s := range im.sections {
		// Espressif's images reserve space with sections without contents that overlap the real ones.
		if strings.Contains(s.flags, "A") && address-s.address < s.size && (found.name == "" || found.kind == "NOBITS") {
			found = s
		}
	}
	return found
}

// from returns the bytes from address to the end of its section.
func (im *image) from(address uint64) []byte {
	s := im.sectionAt(address)
	if s.name == "" || s.kind == "NOBITS" || s.offset+s.size > uint64(len(im.data)) {
		return nil
	}
	return im.data[s.offset+address-s.address : s.offset+s.size]
}

func (im *image) pointer(address uint64) (value uint64) {
	if target, found := im.relocated[address]; found {
		return target
	}
	word := im.from(address)
	word = slices.Clone(word[:min(len(word), int(im.wordSize))])
	if !im.bigEndian {
		slices.Reverse(word)
	}
	for _, b := range word {
		value = value<<8 | uint64(b)
	}
	return value
}

func (im *image) text(address uint64) string {
	text, _, _ := bytes.Cut(im.from(address), []byte{0})
	return string(text)
}

// objects returns the variables from start up to end.
func (im *image) objects(start, end uint64) []symbol {
	var objects []symbol
	for _, s := range im.symbols {
		if s.kind == "OBJECT" && s.size > 0 && start <= s.address && s.address < end {
			objects = append(objects, s)
		}
	}
	return objects
}

// devices returns the list of devices, under either name of its bounds.
func (im *image) devices() []symbol {
	at := im.addresses
	return im.objects(cmp.Or(at["_device_list_start"], at["__device_start"]), cmp.Or(at["_device_list_end"], at["__device_end"]))
}

// nameAt names the function or variable at address. Of several names it takes preferred, as each is right.
func (im *image) nameAt(address uint64, preferred string) string {
	if address == 0 {
		return ""
	}
	name := fmt.Sprintf("%#x", address)
	for _, s := range im.symbols {
		if s.address != address {
			continue
		}
		if preferred != "" && (s.name == preferred || sourceName(s.name) == preferred) {
			return preferred
		}
		if s.kind == "OBJECT" || s.kind == "FUNC" {
			name = s.name
		}
	}
	return name
}

// sourceName undoes C++ mangling, and the number that GCC gives a function's static variable.
func sourceName(name string) string {
	name, _, _ = strings.Cut(name, ".")
	if strings.HasPrefix(name, "_Z") {
		return strings.TrimSpace(programAt("c++filt")("", name).stdout)
	}
	return name
}
