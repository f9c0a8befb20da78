package faultlog

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"zpost/internal/files/textfile"
)

// These limits keep memory from growing with the log.
const (
	// MaxDumps is how many dumps are kept.
	MaxDumps = 100
	// maxLine is far above any line of a dump. A longer one is read in pieces.
	maxLine      = 4096
	maxTrace     = 64
	maxException = 12
	// maxGap is how many other lines may come between two of one dump.
	maxGap = 40
)

// Log is the crashes of a console log, in order.
type Log struct {
	Dumps []Dump
	// Omitted counts those after the first MaxDumps.
	Omitted int
}

// Read reads a log of any size. Lines are known by their content, whatever stands before it.
func Read(log io.Reader) (*Log, error) {
	r := &reader{patterns: newPatterns()}
	scanner := bufio.NewScanner(textfile.Stream(log))
	scanner.Split(splitLines)
	for r.line = 1; scanner.Scan(); {
		r.read(scanner.Text())
		if bytes.HasSuffix(scanner.Bytes(), []byte("\n")) {
			r.line++
		}
	}
	if err := scanner.Err(); err != nil {
		return nil, fmt.Errorf("reading the log: %w", err)
	}
	r.finish()
	return &r.log, nil
}

// splitLines keeps each line's end. A lone carriage return ends one too, as a shell's prompt does so.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	size := bytes.IndexAny(data[:min(len(data), maxLine)], "\r\n") + 1
	if size == 0 && (atEOF || len(data) >= maxLine) {
		size = min(len(data), maxLine)
	}
	if size == 0 {
		return 0, nil, nil
	}
	return size, data[:size], nil
}

// part is a stretch of a dump. They come in this order, so an earlier one starts the next dump.
type part uint8

const (
	nothing part = iota
	assertion
	exception
	registers
	trace
	verdict
	thread
)

type reader struct {
	*patterns
	log    Log
	line   int
	banner string

	dump Dump
	// part is the last that the dump has, and gap the number of lines since.
	part part
	gap  int
}

func (r *reader) read(raw string) {
	if strings.Contains(raw, "[") && strings.ContainsAny(raw, "\x1b^m") {
		raw = r.colour.ReplaceAllString(raw, "")
	}
	line := strings.TrimSpace(raw)
	if line == "" {
		return
	}
	if r.gap++; r.gap > maxGap {
		r.finish()
	}
	switch {
	case r.readBanner(line), r.readAssertion(line), r.readKernel(line):
	case isChatter(line):
	case r.readTrace(line), r.readException(line), r.readRegisters(line):
	case r.part == assertion && r.gap == 1:
		r.readMessage(raw)
	}
}

// enter returns the dump that a line of that part belongs to.
func (r *reader) enter(p part, m Machine) *Dump {
	once := p == assertion || p >= verdict
	if p < r.part || p == r.part && once || m != "" && r.dump.Machine != "" && m != r.dump.Machine {
		r.finish()
	}
	if r.part == nothing {
		r.dump.Line, r.dump.Banner = r.line, r.banner
	}
	if r.part, r.gap = p, 0; m != "" {
		r.dump.Machine = m
	}
	return &r.dump
}

func (r *reader) finish() {
	switch {
	case !r.dump.isCrash():
	case len(r.log.Dumps) < MaxDumps:
		r.log.Dumps = append(r.log.Dumps, r.dump)
	default:
		r.log.Omitted++
	}
	r.dump, r.part, r.gap = Dump{}, nothing, 0
}

// isChatter tells the log messages below the level of a dump, which may come between its lines.
func isChatter(line string) bool {
	return slices.ContainsFunc([]string{"<inf> ", "<dbg> ", "<wrn> "}, func(level string) bool { return strings.Contains(line, level) }) &&
		!strings.Contains(line, "<err> ") ||
		len(line) > 3 && line[1:3] == ": " && strings.Contains("IDW", line[:1])
}
