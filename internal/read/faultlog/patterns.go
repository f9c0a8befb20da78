package faultlog

import (
	"regexp"
	"strconv"
	"strings"
)

// patterns are compiled for each log, so that other commands do not pay for them.
// Each is tried only on a line with a telltale word, as most lines are of no dump.
type patterns struct {
	colour, assertion, fatal, thread        *regexp.Regexp
	frame, espFrame                         *regexp.Regexp
	riscvCause, xtensaCause, aarch64Cause   *regexp.Regexp
	accessed, registerPair, xtensaRegisters *regexp.Regexp
	machines                                []machineNames
}

// machineNames matches the registers that a machine's dump prints.
type machineNames struct {
	machine Machine
	names   *regexp.Regexp
}

func newPatterns() *patterns {
	const pointer = `(0x[[:xdigit:]]+|\(nil\)|0)`
	re := regexp.MustCompile
	return &patterns{
		// Pasting may drop the escape character, or spell it.
		colour:    re(`(?:\x1b|\^\[|␛)\[[0-9;?]*[A-Za-z]|\[[01](?:;\d\d)?m`),
		assertion: re(`ASSERTION FAIL(?: \[(.*)\])?(?: @ (.+?):(\d+))?(?:\s|$)`),
		fatal:     re(`ZEPHYR FATAL ERROR (\d+): (.*?)(?: on CPU \d+.*)?$`),
		thread:    re(`Current thread(?::| ID =) ` + pointer + `(?: \((.*)\))?`),
		// RISC-V and AArch64 print a frame's pointer too. x86 prints a bare address.
		frame:           re(`(?:\b\d+: [sf]p: \w+ +(?:ra|lr): (?:0x)?|(?:^|[:\]] +)0x)([[:xdigit:]]{8,16})(?: +\[.*\]| \(0x\w+\))?$`),
		espFrame:        re(`0x([[:xdigit:]]{8}):0x[[:xdigit:]]{8}`),
		riscvCause:      re(`\b[ms]cause: (\d+), (.*)|Exception cause (.*) \((\d+)\)`),
		xtensaCause:     re(`EXCCAUSE (\d+) \((.*)\)`),
		aarch64Cause:    re(`\bEC: +0x\w+ \((.*)\)`),
		accessed:        re(`(?:FAR Address:|  Address:|Page fault at address) ` + pointer),
		registerPair:    re(`\b([A-Za-z]\w*)(?:/(\w+)\)?)?: +(0x)?([[:xdigit:]]{1,16})(?:[^\w:]|$)`),
		xtensaRegisters: re(`\b(A\d\d?|SP|PC|PS|VADDR|DEPC) ` + pointer),
		machines: []machineNames{
			{Arm, re(`^(r\d\d?/\w+|xpsr|psp|EXC_RETURN)$`)},
			{AArch64, re(`^(x\d\d?|lr|(ELR|FAR|ESR)_EL\w)$`)},
			{RISCV, re(`^([ast]\d\d?|ra|sp|gp|tp|[ms](epc|tval|status))$`)},
			{X86, re(`^([ER]([ABCD]X|[SD]I|[BSI]P|FLAGS)|R\d\d?)$`)},
		},
	}
}

// match is FindStringSubmatch for a line that holds the telltale word.
func match(pattern *regexp.Regexp, word, line string) []string {
	if !strings.Contains(line, word) {
		return nil
	}
	return pattern.FindStringSubmatch(line)
}

// hex reads what a pattern has matched. "(nil)" is 0.
func hex(text string) uint64 {
	value, _ := strconv.ParseUint(strings.TrimPrefix(text, "0x"), 16, 64)
	return value
}

func decimal(text string) int {
	value, _ := strconv.ParseInt(text, 10, 32) // too many digits give the largest number
	return int(value)
}
