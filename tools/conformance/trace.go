package main

import "strings"

// A transfer leads from the last instruction of one block to the first of the next.
type transfer struct{ from, to uint64 }

// A trace is what QEMU's log tells of a run. QEMU lists a block's instructions when it
// translates the block, and writes a line each time that it is about to run it.
type trace struct {
	entry       uint64 // of the image. What runs before it, such as a BIOS, does not count
	transfers   map[transfer]bool
	blocks      int
	lastNews    int // the count of blocks at the last new transfer
	lastMessage string

	// ends has each block's last instruction, by the address of its translation.
	// One piece of code may have several translations of different lengths.
	ends       map[string]uint64
	inListing  bool
	listedEnd  uint64 // of a block that is listed and has not run yet, or 0
	runningEnd uint64 // of the block that runs, or 0 if it may not reach its end
}

func newTrace(entry uint64) *trace {
	return &trace{entry: entry, transfers: map[transfer]bool{}, ends: map[string]uint64{}}
}

func (tr *trace) read(line string) {
	switch {
	case strings.HasPrefix(line, "Trace "):
		tr.enter(line)
	case strings.HasPrefix(line, "--------"):
		tr.inListing = true
	case tr.inListing:
		tr.inListing = line != "\n"
		// The bytes of a long x86 instruction run on into a line without a mnemonic, but no branch that compilers make is so long.
		if address, _, found := strings.Cut(line, ":"); found && strings.HasPrefix(address, "0x") {
			tr.listedEnd = number(address, 0)
		}
	default:
		// All else tells of an interrupt, an exception, or a block that was given up. No branch led to the next block.
		tr.runningEnd, tr.listedEnd, tr.lastMessage = 0, 0, strings.TrimSpace(line)
	}
}

// enter reads "Trace CPU: TRANSLATION [BASE/ADDRESS/FLAGS/FLAGS] SYMBOL".
func (tr *trace) enter(line string) {
	translation, rest, _ := strings.Cut(line, "/")
	translation, _, _ = strings.Cut(translation, " [")
	address, _, _ := strings.Cut(rest, "/")
	if tr.blocks == 0 && number(address, 16) != tr.entry {
		tr.listedEnd = 0
		return
	}
	tr.blocks++
	if step := (transfer{tr.runningEnd, number(address, 16)}); step.from != 0 && !tr.transfers[step] {
		tr.transfers[step], tr.lastNews = true, tr.blocks
	}
	if tr.listedEnd != 0 {
		tr.ends[translation], tr.listedEnd = tr.listedEnd, 0
	}
	tr.runningEnd = tr.ends[translation]
}
