package faultlog

import (
	"slices"
	"strings"
)

// maxRegisters is above what any machine prints.
const maxRegisters = 64

func (r *reader) readRegisters(line string) bool {
	machine, found := r.registersIn(line)
	if len(found) == 0 {
		return false
	}
	// x86-64 prints its stack pointer twice. Any other repeat is the next dump's.
	if r.dump.Register(found[0].Name) != nil && found[0].Name != "rsp" {
		r.finish()
	}
	// x86 prints its instruction pointer below the heading of the trace, or after it.
	p := registers
	if r.part == trace && machine == X86 {
		p = trace
	}
	d := r.enter(p, machine)
	for _, register := range found {
		if d.Register(register.Name) == nil && len(d.Registers) < maxRegisters {
			d.Registers = append(d.Registers, register)
		}
		if d.holdsAccess(register.Name) {
			d.Accessed = new(register.Value)
		}
	}
	return true
}

func (r *reader) registersIn(line string) (machine Machine, found []Register) {
	if strings.Contains(line, " ** ") || strings.HasPrefix(line, "** ") {
		for _, m := range r.xtensaRegisters.FindAllStringSubmatch(line, -1) {
			found = append(found, Register{strings.ToLower(m[1]), hex(m[2])})
		}
		return Xtensa, found
	}
	// Early releases print RISC-V's program counter so.
	if _, value, isPC := strings.Cut(line, "Faulting instruction address = "); isPC {
		return r.dump.Machine, []Register{{"pc", hex(value)}}
	}
	if !mayHoldRegister(line) {
		return "", nil
	}
	for _, m := range r.registerPair.FindAllStringSubmatch(line, -1) {
		name, alias, prefixed, digits := m[1], m[2], m[3] != "", m[4]
		printed := strings.TrimSuffix(name+"/"+alias, "/")
		i := slices.IndexFunc(r.machines, func(n machineNames) bool { return n.names.MatchString(printed) })
		if i < 0 || machine != "" && r.machines[i].machine != machine || !prefixed && len(digits) < 8 && !strings.HasSuffix(name, "tval") {
			continue
		}
		if machine = r.machines[i].machine; alias == "lr" || alias == "pc" {
			name = alias
		}
		name, _, _ = strings.Cut(name, "_EL")
		found = append(found, Register{strings.ToLower(name), hex(digits)})
	}
	// Other code prints names such as "t1" too, and must not end a dump of another machine.
	if r.dump.Machine != "" && machine != r.dump.Machine && r.part < verdict {
		return "", nil
	}
	return machine, found
}

// mayHoldRegister spares most lines the pattern: after a colon, a value has "0x" or eight digits.
func mayHoldRegister(line string) bool {
	for rest := range strings.SplitSeq(line, ": ") {
		rest = strings.TrimLeft(rest, " ")
		if strings.HasPrefix(rest, "0x") || len(rest)-len(strings.TrimLeft(rest, "0123456789abcdefABCDEF")) >= 8 {
			return true
		}
	}
	return strings.Contains(line, "tval: ")
}

// holdsAccess reports whether a register has the address that faulted. Some do so only for certain causes.
func (d *Dump) holdsAccess(register string) bool {
	causedBy := func(name string, causes ...uint64) bool {
		cause := d.Register(name)
		return cause != nil && slices.Contains(causes, *cause)
	}
	switch register {
	case "mtval", "stval": // a load or a store that is misaligned, denied or not mapped
		return causedBy("mcause", 4, 5, 6, 7, 13, 15)
	case "vaddr": // the same, and errors of the bus and the TLB
		return causedBy("exccause", 3, 9, 13, 15, 24, 25, 26, 28, 29)
	case "far":
		return true
	}
	return false
}

func (r *reader) readTrace(line string) bool {
	if r.part != registers && r.part != trace {
		return false
	}
	var frames [][]string
	if r.dump.Machine == Xtensa {
		frames = r.espFrame.FindAllStringSubmatch(line, -1)
	} else if m := r.frame.FindStringSubmatch(line); m != nil && (strings.Contains(m[0], "p: ") || r.isX86Frame(line)) {
		frames = append(frames, m)
	}
	for _, m := range frames {
		if d := r.enter(trace, ""); len(d.Trace) < maxTrace {
			d.Trace = append(d.Trace, hex(m[1]))
		}
	}
	return len(frames) > 0
}

// isX86Frame tells a bare address from a register's.
func (r *reader) isX86Frame(line string) bool {
	_, found := r.registersIn(line)
	return r.dump.Machine == X86 && len(found) == 0 && !strings.Contains(line, "SSP: ") && r.dump.PC() != nil
}
