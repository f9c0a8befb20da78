package synth

import (
	"debug/elf"
	"encoding/binary"
	"slices"
)

type stringTable []byte

func (t *stringTable) add(s string) uint32 {
	offset := len(*t)
	*t = append(append(*t, s...), 0)
	return uint32(offset)
}

// elfFile encodes the image. Like a linker, it drops empty sections but keeps
// their symbols.
func (img *image) elfFile() []byte {
	sections := []*section{{}}
	for _, s := range img.sections {
		if len(s.data) > 0 {
			sections = append(sections, s)
		}
	}
	symbols, names, locals := img.symbolTable(sections)
	sectionNames := &section{name: ".shstrtab", kind: elf.SHT_STRTAB}
	sections = append(sections,
		&section{name: ".symtab", kind: elf.SHT_SYMTAB, data: symbols},
		&section{name: ".strtab", kind: elf.SHT_STRTAB, data: names},
		sectionNames)
	var nameOffsets []uint32
	for _, s := range sections {
		nameOffsets = append(nameOffsets, (*stringTable)(&sectionNames.data).add(s.name))
	}

	file := img.fileHeader(0, 0)
	headers := make([]byte, img.sectionHeaderSize())
	for i, s := range sections[1:] {
		file = pad(file, img.word)
		kind := s.kind
		if img.debugOnly && s.flags&elf.SHF_ALLOC != 0 {
			kind = elf.SHT_NOBITS
		}
		var link, info, entrySize int
		if s.kind == elf.SHT_SYMTAB {
			link, info, entrySize = len(sections)-2, locals, 8+2*img.word
		}
		headers = img.order.AppendUint32(headers, nameOffsets[i+1])
		headers = img.order.AppendUint32(headers, uint32(kind))
		for _, value := range []uint64{uint64(s.flags), s.address, uint64(len(file)), uint64(len(s.data))} {
			headers = img.appendWord(headers, value)
		}
		headers = img.order.AppendUint32(headers, uint32(link))
		headers = img.order.AppendUint32(headers, uint32(info))
		headers = img.appendWord(headers, uint64(img.word))
		headers = img.appendWord(headers, uint64(entrySize))
		file = append(file, s.data...)
	}
	file = pad(file, img.word)
	copy(file, img.fileHeader(len(file), len(sections)))
	return append(file, headers...)
}

func (img *image) sectionHeaderSize() int { return 16 + 6*img.word }

func (img *image) fileHeader(sectionHeaders, sectionCount int) []byte {
	const armEABI5, armBE8 = 0x0500_0000, 0x0080_0000
	class, encoding, machine, flags := elf.ELFCLASS32, elf.ELFDATA2LSB, elf.EM_ARM, uint32(armEABI5)
	if img.order == binary.BigEndian {
		encoding, flags = elf.ELFDATA2MSB, flags|armBE8
	}
	if img.word == 8 {
		class, machine, flags = elf.ELFCLASS64, elf.EM_AARCH64, 0
	}
	h := pad(append([]byte(elf.ELFMAG), byte(class), byte(encoding), byte(elf.EV_CURRENT)), elf.EI_NIDENT)
	h = img.order.AppendUint16(h, uint16(elf.ET_EXEC))
	h = img.order.AppendUint16(h, uint16(machine))
	h = img.order.AppendUint32(h, uint32(elf.EV_CURRENT))
	h = img.appendWord(h, romBase)
	h = img.appendWord(h, 0) // no program headers
	h = img.appendWord(h, uint64(sectionHeaders))
	h = img.order.AppendUint32(h, flags)
	for _, value := range []int{40 + 3*img.word, 0, 0, img.sectionHeaderSize(), sectionCount, sectionCount - 1} {
		h = img.order.AppendUint16(h, uint16(value))
	}
	return h
}

// symbolTable returns the symbols, locals first, with their names and the
// number of locals.
func (img *image) symbolTable(kept []*section) (symbols, names []byte, localCount int) {
	table := stringTable{0}
	locals, globals := make([]byte, 8+2*img.word), []byte(nil)
	localCount = 1
	index := elf.SHN_UNDEF
	for _, s := range img.sections {
		if i := slices.Index(kept, s); i > 0 {
			index = elf.SectionIndex(i)
		}
		for _, o := range s.objects {
			if o.name == "" || img.noLocals && o.binding == elf.STB_LOCAL {
				continue
			}
			info := elf.ST_INFO(o.binding, o.symbolType())
			if o.binding == elf.STB_LOCAL {
				locals = img.appendSymbol(locals, table.add(img.symbol(o)), info, index, o.address, len(o.data))
				localCount++
			} else {
				globals = img.appendSymbol(globals, table.add(img.symbol(o)), info, index, o.address, len(o.data))
			}
		}
	}
	for _, a := range img.absolutes {
		info := elf.ST_INFO(elf.STB_GLOBAL, elf.STT_OBJECT)
		globals = img.appendSymbol(globals, table.add(a.name), info, elf.SHN_ABS, a.value, 0)
	}
	return append(locals, globals...), table, localCount
}

func (o *object) symbolType() elf.SymType {
	switch {
	case o.function:
		return elf.STT_FUNC
	case o.input == "":
		return elf.STT_NOTYPE
	}
	return elf.STT_OBJECT
}

func (img *image) appendSymbol(b []byte, name uint32, info byte, index elf.SectionIndex, value uint64, size int) []byte {
	b = img.order.AppendUint32(b, name)
	if img.word == 8 {
		b = img.order.AppendUint16(append(b, info, 0), uint16(index))
		return img.appendWord(img.appendWord(b, value), uint64(size))
	}
	b = img.appendWord(img.appendWord(b, value), uint64(size))
	return img.order.AppendUint16(append(b, info, 0), uint16(index))
}
