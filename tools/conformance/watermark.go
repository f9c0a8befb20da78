package main

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

type region struct{ Address, Size uint64 }

func (r region) end() uint64               { return r.Address + r.Size }
func (r region) holds(address uint64) bool { return address-r.Address < r.Size }

// paint is the byte with which CONFIG_INIT_STACKS fills a stack, so that the kernel's own filling leaves no mark.
const paint = 0xaa

// watermarks is what a run has left in the memory that the image does not initialise.
type watermarks struct {
	painted  []region
	written  map[uint64]uint32 // each word that has lost its paint, by address; 0 if it was never seen as anything else
	fatal    bool              // the run met a fatal error or a failed assertion
	userMode bool              // the image has it, and so may wipe a stack
	console  string
}

// fatalFunctions are where fatal errors and failed assertions arrive.
var fatalFunctions = []string{"z_fatal_error", "assert_post_action"}

const (
	slice = 40 * time.Millisecond
	// An image gets its next line after so many slices with nothing new, and is stopped after so many more.
	quietBeforeLine, quietBeforeEnd = 2, 10
	maxSlices                       = 250
)

// paintAndRun paints the image's noinit sections before its first instruction, and runs it.
func paintAndRun(b *build) (*watermarks, error) {
	if b.tree == nil || qemuCommand(b) == nil {
		return nil, errNotApplicable
	}
	im, err := b.linkedCode()
	if err != nil {
		return nil, err
	}
	var noinit []region
	for _, s := range im.sections {
		if s.kind == "NOBITS" && strings.Contains(s.name, "noinit") && s.size > 0 {
			noinit = append(noinit, region{s.address, s.size})
		}
	}
	if len(noinit) == 0 {
		return nil, errNotApplicable
	}
	return runPainted(b, im, noinit)
}

func runPainted(b *build, im *image, painted []region) (*watermarks, error) {
	m, err := startHalted(qemuCommand(b))
	if err != nil {
		return nil, err
	}
	defer m.close()
	m.runTo(im.entry) // a boot loader would wipe the paint
	for _, r := range painted {
		m.write(r.Address, bytes.Repeat([]byte{paint}, int(r.Size)))
	}
	for _, name := range fatalFunctions {
		if address, found := im.addresses[name]; found {
			m.breakAt(im.codeAddress(address))
		}
	}
	marks := &watermarks{painted: painted, written: map[uint64]uint32{}, userMode: b.config["CONFIG_USERSPACE"] == "y"}
	marks.watch(m, typedLines(b), b.config["CONFIG_ZTEST"] == "y")
	if m.err != nil {
		return nil, fmt.Errorf("the debugger lost QEMU: %w", m.err)
	}
	return marks, nil
}

// watch looks at the memory after each slice of time, as the kernel may paint a stack again for its next thread.
func (w *watermarks) watch(m *machine, lines []string, isTest bool) {
	news, quiet := 0, 0
	for range maxSlices {
		stop := m.runFor(slice)
		w.fatal = w.fatal || stop == atBreakpoint
		w.look(m)
		if m.err != nil || stop == poweredOff {
			return
		}
		quiet++
		if now := len(w.written) + kindsOfLine(w.console); now != news {
			news, quiet = now, 0
		}
		testRuns := isTest && !strings.Contains(w.console, "PROJECT EXECUTION")
		switch {
		case len(lines) > 0 && quiet >= quietBeforeLine:
			_, m.err = io.WriteString(m.keyboard, lines[0]+"\r")
			lines, quiet = lines[1:], 0
		case quiet >= quietBeforeEnd && !testRuns:
			return
		}
	}
}

func (w *watermarks) look(m *machine) {
	for _, s := range w.painted {
		data := m.read(s)
		for at := -s.Address % 4; at+4 <= s.Size; at += 4 {
			if word := binary.LittleEndian.Uint32(data[at:]); word != paint*0x01010101 {
				w.written[s.Address+at] = cmp.Or(word, w.written[s.Address+at])
			}
		}
	}
	if m.err == nil {
		w.console, m.err = readText(filepath.Join(m.dir, "console"))
	}
}

var digits = regexp.MustCompile(`[0-9a-f]*[0-9][0-9a-f]*`)

// kindsOfLine does not grow while a program only repeats itself with other numbers.
func kindsOfLine(console string) int {
	kinds := map[string]bool{}
	for line := range strings.Lines(console[:min(len(console), 1<<16)]) {
		kinds[digits.ReplaceAllString(line, "")] = true
	}
	return len(kinds)
}
