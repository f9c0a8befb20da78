package faultlog

import (
	"slices"
	"strings"
)

// phrases lists how each machine's reasons begin. Those of the others are in the patterns.
func phrases(m Machine) []string {
	if m == X86 {
		return []string{
			"Page fault at", "Divide by zero", "Invalid opcode", "Double fault", "General protection fault", "Stack segment fault",
			"Segment not present", "Invalid TSS", "Alignment check (", "Machine check", "Bound range exceeded", "Non-maskable interrupt",
			"Floating point unit", "x87 floating point", "SIMD floating point", "Control protection", "Exception not handled",
			"Linear address not present", "Access violation: ", "Reserved bits set",
		}
	}
	return []string{
		"Stacking error", "Unstacking error", "Data Access Violation", "Instruction Access Violation", "Precise data bus error",
		"Imprecise data bus error", "Instruction bus error", "Floating-point lazy state", "Division by zero", "Unaligned memory access",
		"Stack overflow (context", "No coprocessor instructions", "Illegal load of EXC_RETURN", "Illegal use of the EPSR",
		"Attempt to execute undefined", "Bus fault on vector table", "Invalid entry point", "Invalid integrity signature",
		"Invalid exception return", "Attribution unit violation", "Invalid transition",
	}
}

// phraseIn returns the line from one of the machine's phrases on, or "".
func phraseIn(line string, m Machine) string {
	for _, phrase := range phrases(m) {
		if i := strings.Index(line, phrase); i >= 0 {
			return line[i:]
		}
	}
	return ""
}

// armHeading returns the words of a line such as "***** BUS FAULT *****", or "".
func armHeading(line string) string {
	_, rest, _ := strings.Cut(line, "***** ")
	words, _, closed := strings.Cut(rest, " *****")
	if closed && (strings.HasSuffix(words, " FAULT") || strings.HasSuffix(words, " ABORT") || strings.HasPrefix(words, "Spurious interrupt") || strings.HasPrefix(words, "Reserved Exception")) {
		return words
	}
	return ""
}

func (r *reader) readException(line string) bool {
	if words := armHeading(line); words != "" {
		r.enter(exception, Arm).addException(words)
	} else if strings.Contains(line, "** FATAL EXCEPTION") {
		r.enter(exception, Xtensa)
	} else if words := phraseIn(line, X86); words != "" {
		r.enter(exception, "").addException(words) // the words are too common to prove a crash
		r.readAccessed(line)
	} else if r.part == exception && r.dump.Machine == Arm {
		return r.readArmDetail(line)
	} else {
		return r.readCause(line) || r.readRemark(line)
	}
	return true
}

func (r *reader) readArmDetail(line string) bool {
	words := phraseIn(line, Arm)
	if words == "" {
		return r.readAccessed(line)
	}
	d := r.enter(exception, Arm)
	d.addException(words)
	overflow := strings.HasPrefix(words, "Stack overflow")
	d.Overflow = d.Overflow || overflow
	d.Unsaved = d.Unsaved || overflow || strings.HasPrefix(words, "Stacking error")
	d.Imprecise = d.Imprecise || strings.HasPrefix(words, "Imprecise")
	return true
}

func (r *reader) readAccessed(line string) bool {
	m := match(r.accessed, "ddress", line)
	if m != nil {
		r.dump.Accessed = new(hex(m[1]))
	}
	return m != nil
}

// readCause reads the line with the number of a cause, which it keeps as a register.
func (r *reader) readCause(line string) bool {
	start := func(m Machine, register, number, words string) bool {
		if r.dump.Register(register) != nil {
			r.finish()
		}
		d := r.enter(exception, m)
		d.Registers = append(d.Registers, Register{register, uint64(decimal(number))})
		d.addException(words)
		return true
	}
	if m := match(r.riscvCause, "cause", line); m != nil {
		return start(RISCV, "mcause", m[1]+m[4], m[2]+m[3])
	}
	if m := match(r.xtensaCause, "EXCCAUSE", line); m != nil {
		return start(Xtensa, "exccause", m[1], m[2])
	}
	return false
}

// readRemark reads the reasons that come among or after the registers.
func (r *reader) readRemark(line string) bool {
	words := ""
	if m := match(r.aarch64Cause, "EC:", line); m != nil && r.dump.Machine == AArch64 {
		words = m[1]
	}
	for _, phrase := range []string{"STACK OVERFLOW FROM", "Unhandled IRQn: ", "Spurious interrupt detected"} {
		if i := strings.Index(line, phrase); i >= 0 {
			words = line[i:]
		}
	}
	if words == "" {
		return false
	}
	if r.part >= verdict {
		r.finish()
	}
	d := r.enter(max(r.part, exception), "")
	d.addException(words)
	d.Overflow = d.Overflow || strings.HasPrefix(words, "STACK OVERFLOW")
	return true
}

func (d *Dump) addException(words string) {
	if len(d.Exception) < maxException && !slices.Contains(d.Exception, words) {
		d.Exception = append(d.Exception, words)
	}
}
