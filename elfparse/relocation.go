package elfparse

import (
	"debug/elf"
	"fmt"
)

type relocationOp uint8

const (
	opUnknown relocationOp = iota
	opIgnore
	opSet      // symbol + addend
	opAdd      // stored + symbol + addend
	opSubtract // stored - symbol - addend
	opRelative // load base + addend, in a position-independent program
)

// relocationKind covers what data and debug sections hold. Code relocations
// stay unknown, as no pointer is read from code.
func relocationKind(machine elf.Machine, kind uint32) (op relocationOp, size uint64) {
	type key struct {
		machine elf.Machine
		kind    uint32
	}
	const xtensa32, arc32 = 1, 4
	if kind == 0 {
		return opIgnore, 0
	}
	switch (key{machine, kind}) {
	case key{elf.EM_386, uint32(elf.R_386_32)},
		key{elf.EM_X86_64, uint32(elf.R_X86_64_32)}, key{elf.EM_X86_64, uint32(elf.R_X86_64_32S)},
		key{elf.EM_ARM, uint32(elf.R_ARM_ABS32)}, key{elf.EM_ARM, uint32(elf.R_ARM_TARGET1)},
		key{elf.EM_AARCH64, uint32(elf.R_AARCH64_ABS32)},
		key{elf.EM_RISCV, uint32(elf.R_RISCV_32)}, key{elf.EM_RISCV, uint32(elf.R_RISCV_SET32)},
		key{elf.EM_PPC, uint32(elf.R_PPC_ADDR32)}, key{elf.EM_PPC64, uint32(elf.R_PPC64_ADDR32)},
		key{elf.EM_MIPS, uint32(elf.R_MIPS_32)},
		key{elf.EM_SPARC, uint32(elf.R_SPARC_32)}, key{elf.EM_SPARC, uint32(elf.R_SPARC_UA32)},
		key{elf.EM_XTENSA, xtensa32}, key{elf.EM_ARC_COMPACT2, arc32}:
		return opSet, 4
	case key{elf.EM_X86_64, uint32(elf.R_X86_64_64)}, key{elf.EM_AARCH64, uint32(elf.R_AARCH64_ABS64)},
		key{elf.EM_RISCV, uint32(elf.R_RISCV_64)}, key{elf.EM_PPC64, uint32(elf.R_PPC64_ADDR64)}:
		return opSet, 8
	case key{elf.EM_RISCV, uint32(elf.R_RISCV_ADD32)}:
		return opAdd, 4
	case key{elf.EM_RISCV, uint32(elf.R_RISCV_ADD64)}:
		return opAdd, 8
	case key{elf.EM_RISCV, uint32(elf.R_RISCV_SUB32)}:
		return opSubtract, 4
	case key{elf.EM_RISCV, uint32(elf.R_RISCV_SUB64)}:
		return opSubtract, 8
	case key{elf.EM_386, uint32(elf.R_386_RELATIVE)}, key{elf.EM_ARM, uint32(elf.R_ARM_RELATIVE)}:
		return opRelative, 4
	case key{elf.EM_X86_64, uint32(elf.R_X86_64_RELATIVE)}, key{elf.EM_AARCH64, uint32(elf.R_AARCH64_RELATIVE)}:
		return opRelative, 8
	}
	return opUnknown, 0
}

// attachRelocations gives each section the tables that may change it. A fully
// linked image has none to apply, even if the linker kept them.
func (img *Image) attachRelocations() {
	var dynamic []*Section
	for _, table := range img.sections {
		h := table.header
		switch {
		case h.Type != elf.SHT_REL && h.Type != elf.SHT_RELA:
		case img.Relocatable() && uint64(h.Info) < uint64(len(img.sections)):
			target := img.sections[h.Info]
			target.relocations = append(target.relocations, table)
		case img.file.Type == elf.ET_DYN && table.allocated():
			dynamic = append(dynamic, table)
		}
	}
	if dynamic != nil {
		for _, s := range img.byAddress {
			s.relocations = dynamic
		}
	}
}

type relocation struct {
	offset    uint64
	symbol    int
	kind      uint32
	addend    uint64
	hasAddend bool
}

func (img *Image) relocate(s *Section) error {
	word := img.WordSize()
	for _, table := range s.relocations {
		entries, err := img.readSection(table)
		if err != nil {
			return err
		}
		r, entrySize := relocation{hasAddend: table.header.Type == elf.SHT_RELA}, 2*word
		if r.hasAddend {
			entrySize += word
		}
		for ; len(entries) >= entrySize; entries = entries[entrySize:] {
			r.offset = img.decode(entries[:word])
			if info := img.decode(entries[word : 2*word]); word == 8 {
				r.symbol, r.kind = int(elf.R_SYM64(info)), elf.R_TYPE64(info)
			} else {
				r.symbol, r.kind = int(elf.R_SYM32(uint32(info))), elf.R_TYPE32(uint32(info))
			}
			r.addend = img.decode(entries[2*word : entrySize])
			if !img.Relocatable() {
				r.offset -= s.Addr
			}
			if r.offset >= uint64(len(s.data)) {
				continue
			}
			if cause := img.apply(s, r); cause != "" && s.allocated() && !s.Executable {
				if s.unresolved == nil {
					s.unresolved = map[uint64]string{}
				}
				s.unresolved[r.offset] = cause
			}
		}
	}
	return nil
}

// apply carries out one relocation, or says why it cannot.
func (img *Image) apply(s *Section, r relocation) (cause string) {
	op, size := relocationKind(img.file.Machine, r.kind)
	switch {
	case op == opIgnore:
		return ""
	case op == opUnknown:
		return fmt.Sprintf("its type %d is not a plain pointer", r.kind)
	case size > uint64(len(s.data))-r.offset:
		return "it runs past the section's end"
	case op != opRelative && !img.Relocatable():
		return "the dynamic loader fills it in"
	}
	field := s.data[r.offset : r.offset+size]
	stored := img.decode(field)
	value := r.addend
	if !r.hasAddend {
		value = stored
	}
	if op != opRelative && r.symbol != 0 {
		if r.symbol < 0 || r.symbol >= img.symtab.count() {
			return "its symbol is not in the symbol table"
		}
		raw := img.rawSymbol(r.symbol)
		target, defined := img.symbolValue(r.symbol, raw)
		if !defined {
			return "the symbol " + img.symtab.name(raw.name) + " is undefined"
		}
		value += target
	}
	switch op {
	case opAdd:
		value = stored + value
	case opSubtract:
		value = stored - value
	}
	if size == 8 {
		img.file.ByteOrder.PutUint64(field, value)
	} else {
		img.file.ByteOrder.PutUint32(field, uint32(value))
	}
	return ""
}
