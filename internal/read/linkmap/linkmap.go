// Package linkmap reads the init priorities out of a link map of GNU ld or lld.
// The linker sorts init entries by the priority in their input section's name,
// and the image keeps only the result, so the map is the last trace of the numbers.
package linkmap

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
)

// Limits, far above any real map.
const (
	maxFileSize = 1 << 30
	maxRecords  = 1 << 20
	maxKept     = 128 << 20 // bytes of names
	maxLine     = 64 << 10  // a longer line is about something else, and is passed over
)

// Map is the part of a link map that tells the priorities, and the part that
// tells which image they belong to.
type Map struct {
	File string

	Outputs map[string][]Span // a script may use one name twice
	Inits   []Input
	Devices map[string]uint64 // the addresses of devicetree devices, by symbol
}

// Span is a range of addresses.
type Span struct{ Addr, Size uint64 }

// Input is the init entries of one priority from one object file.
type Input struct {
	Span
	Section, Object string
}

// Read reads the map at path.
func Read(path string) (*Map, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // Only read from.
	if info, err := file.Stat(); err == nil && info.Size() > maxFileSize {
		return nil, fmt.Errorf("%s: over the limit of 1 GiB for a link map", path)
	}
	return Parse(path, file)
}

// Parse reads a map that errors call name. It goes by the shape of the lines,
// as GNU ld translates its headings.
func Parse(name string, r io.Reader) (*Map, error) {
	p := parser{Map: &Map{File: name, Outputs: map[string][]Span{}, Devices: map[string]uint64{}}}
	lines := bufio.NewReaderSize(r, maxLine)
	for overlong := false; ; {
		line, err := lines.ReadSlice('\n')
		continued := overlong
		if overlong = errors.Is(err, bufio.ErrBufferFull); !overlong && !continued {
			p.line(bytes.TrimRight(line, "\r\n"))
		}
		switch {
		case p.records > maxRecords || p.kept > maxKept:
			return nil, fmt.Errorf("%s: over the limit of %d sections and devices, or of 128 MiB for their names", name, maxRecords)
		case err == nil || overlong:
		case !errors.Is(err, io.EOF):
			return nil, fmt.Errorf("%s: %w", name, err)
		case len(p.Outputs) == 0:
			return nil, fmt.Errorf("%s: not a link map of GNU ld or lld", name)
		default:
			return p.Map, nil
		}
	}
}

type parser struct {
	*Map
	records, kept int
	lld           bool

	// GNU ld moves the numbers to the next line if a name overflows its column.
	pendingOutput, pendingInput []byte
	// placed is false in the lists before the first output section, and in /DISCARD/.
	placed bool
}

func (p *parser) line(line []byte) {
	switch {
	case len(line) == 0:
	case p.lld:
		p.lldLine(line)
	case p.records == 0 && isLLDHeading(line):
		p.lld = true
	default:
		p.gnuLine(line)
	}
}

func (p *parser) gnuLine(line []byte) {
	output, section := p.pendingOutput, p.pendingInput
	p.pendingOutput, p.pendingInput = output[:0], section[:0]
	name, rest := field(line)
	switch {
	case line[0] != ' ':
		if p.placed = false; len(rest) == 0 {
			p.pendingOutput = append(p.pendingOutput, name...)
		}
		p.gnuOutput(name, rest)
	case bytes.HasPrefix(line, []byte("  ")):
		switch {
		case len(output) > 0:
			p.gnuOutput(output, line)
		case len(section) > 0:
			p.gnuInput(section, line)
		case bytes.HasPrefix(rest, []byte(DevicePrefix)):
			if addr, ok := hex(name); ok {
				p.addDevice(rest, addr)
			}
		}
	case !p.placed || !isInitSection(name):
	case len(rest) == 0:
		p.pendingInput = append(p.pendingInput, name...)
	default:
		p.gnuInput(name, rest)
	}
}

func (p *parser) gnuOutput(name, numbers []byte) {
	if at, _, ok := gnuSpan(numbers); ok {
		p.addOutput(name, at)
	}
}

func (p *parser) gnuInput(name, numbers []byte) {
	if at, object, ok := gnuSpan(numbers); ok {
		p.addInput(name, object, at)
	}
}

func gnuSpan(text []byte) (at Span, rest []byte, ok bool) {
	addrText, rest := field(text)
	sizeText, rest := field(rest)
	if !bytes.HasPrefix(addrText, []byte("0x")) {
		return Span{}, nil, false
	}
	addr, hasAddr := hex(addrText)
	size, hasSize := hex(sizeText)
	return Span{addr, size}, rest, hasAddr && hasSize
}

func isLLDHeading(line []byte) bool {
	first, _ := field(line)
	return string(first) == "VMA" && strings.Join(strings.Fields(string(line)), " ") == "VMA LMA Size Align Out In Symbol"
}

// lldLine reads "VMA LMA SIZE ALIGN NAME", where the indent of NAME tells an
// output section from an input section from a symbol.
func (p *parser) lldLine(line []byte) {
	addrText, rest := field(line)
	_, rest = field(rest)
	sizeText, rest := field(rest)
	align, name := field(rest)
	indent := len(rest) - len(align) - len(name)
	isOutput, isDevice := indent == 1, bytes.HasPrefix(name, []byte(DevicePrefix))
	var object, section []byte
	if open := bytes.LastIndex(name, []byte(":(")); open >= 0 && !isOutput {
		object, section = name[:open], bytes.TrimSuffix(name[open+2:], []byte(")"))
	}
	if !isOutput && !isDevice && !isInitSection(section) {
		return
	}
	addr, hasAddr := hex(addrText)
	size, hasSize := hex(sizeText)
	switch {
	case !hasAddr || !hasSize:
	case isOutput:
		p.addOutput(name, Span{addr, size})
	case isDevice:
		p.addDevice(name, addr)
	default:
		p.addInput(section, object, Span{addr, size})
	}
}

// DevicePrefix and an ordinal make the symbol of a devicetree device.
const DevicePrefix = "__device_dts_ord_"

func (p *parser) keep(text []byte) string {
	p.kept += len(text)
	return string(text)
}

func (p *parser) addOutput(name []byte, at Span) {
	p.records, p.placed = p.records+1, true
	key := p.keep(name)
	p.Outputs[key] = append(p.Outputs[key], at)
}

func (p *parser) addInput(section, object []byte, at Span) {
	if at.Size > 0 {
		p.records++
		p.Inits = append(p.Inits, Input{at, p.keep(section), p.keep(object)})
	}
}

func (p *parser) addDevice(symbol []byte, addr uint64) {
	p.records++
	p.Devices[p.keep(symbol)] = addr
}

// field splits off the first word, and drops the spaces around it.
func field(text []byte) (word, rest []byte) {
	word, rest, _ = bytes.Cut(bytes.TrimLeft(text, " "), []byte(" "))
	return word, bytes.TrimLeft(rest, " ")
}

func hex(text []byte) (uint64, bool) {
	value, err := strconv.ParseUint(string(bytes.TrimPrefix(text, []byte("0x"))), 16, 64)
	return value, err == nil
}
