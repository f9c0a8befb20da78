package synth

import (
	"debug/dwarf"
	"encoding/binary"
)

// Abbreviation codes, in the order of abbreviations.
const (
	dieUnit = iota + 1
	dieBase
	dieSubroutine
	diePointer
	dieVoidPointer
	dieStruct
	dieMember
	dieVariable
	dieFunction
)

func abbreviations() []byte {
	const addr, data4, str, data1, ref4, secOffset, exprloc = 0x01, 0x06, 0x08, 0x0b, 0x13, 0x17, 0x18
	type attributes []dwarf.Attr // each followed by its form
	var b []byte
	for i, a := range []struct {
		tag      dwarf.Tag
		children byte
		attributes
	}{
		{dwarf.TagCompileUnit, 1, attributes{dwarf.AttrName, str, dwarf.AttrCompDir, str, dwarf.AttrLanguage, data1,
			dwarf.AttrLowpc, addr, dwarf.AttrHighpc, data4, dwarf.AttrStmtList, secOffset}},
		{dwarf.TagBaseType, 0, attributes{dwarf.AttrName, str, dwarf.AttrByteSize, data1, dwarf.AttrEncoding, data1}},
		{dwarf.TagSubroutineType, 0, attributes{dwarf.AttrType, ref4}},
		{dwarf.TagPointerType, 0, attributes{dwarf.AttrByteSize, data1, dwarf.AttrType, ref4}},
		{dwarf.TagPointerType, 0, attributes{dwarf.AttrByteSize, data1}},
		{dwarf.TagStructType, 1, attributes{dwarf.AttrName, str, dwarf.AttrByteSize, data1}},
		{dwarf.TagMember, 0, attributes{dwarf.AttrName, str, dwarf.AttrType, ref4, dwarf.AttrDataMemberLoc, data1}},
		{dwarf.TagVariable, 0, attributes{dwarf.AttrName, str, dwarf.AttrDeclFile, data1, dwarf.AttrDeclLine, data4,
			dwarf.AttrType, ref4, dwarf.AttrLocation, exprloc}},
		{dwarf.TagSubprogram, 0, attributes{dwarf.AttrName, str, dwarf.AttrDeclFile, data1, dwarf.AttrDeclLine, data4,
			dwarf.AttrLowpc, addr, dwarf.AttrHighpc, data4}},
	} {
		b = append(b, byte(i+1), byte(a.tag), a.children)
		for _, value := range a.attributes {
			b = binary.AppendUvarint(b, uint64(value))
		}
		b = append(b, 0, 0)
	}
	return append(b, 0)
}

// addDebugSections describes each driver as a DWARF 4 compilation unit.
func (l *linker) addDebugSections() {
	if len(l.drivers) == 0 {
		return
	}
	info, lines := l.addSection(".debug_info", 0), l.addSection(".debug_line", 0)
	l.addSection(".debug_abbrev", 0).data = abbreviations()
	for _, d := range l.drivers {
		info.data = l.appendSized(info.data, l.compileUnit(d, len(lines.data)))
		lines.data = l.appendSized(lines.data, l.lineTable(d.source()))
	}
}

func (img *image) appendSized(b, content []byte) []byte {
	return append(img.order.AppendUint32(b, uint32(len(content))), content...)
}

// lineTable names the unit's one file and has no rows.
func (img *image) lineTable(file string) []byte {
	header := "\x01\x01\x01\xfb\x0e\x0d" + // instruction length to opcode base
		"\x00\x01\x01\x01\x01\x00\x00\x00\x01\x00\x00\x01" + // operand counts
		"\x00" + // no directories
		file + "\x00\x00\x00\x00" + "\x00"
	return img.appendSized(img.order.AppendUint16(nil, 4), []byte(header))
}

// unit is a compilation unit being written, without its length field.
type unit struct {
	*image
	b []byte
}

// entry starts a DIE and returns its offset in the unit.
func (u *unit) entry(code byte, name string) int {
	offset := len(u.b) + 4
	u.bytes(code)
	if name != "" {
		u.b = append(append(u.b, name...), 0)
	}
	return offset
}

func (u *unit) bytes(values ...byte) { u.b = append(u.b, values...) }
func (u *unit) uint32(value int)     { u.b = u.order.AppendUint32(u.b, uint32(value)) }

func (u *unit) codeRange(first, last *object) {
	u.b = u.appendWord(u.b, first.address&^1)
	u.uint32(last.offset + len(last.data) - first.offset)
}

func (u *unit) pointerTo(target int) int {
	offset := u.entry(diePointer, "")
	u.bytes(byte(u.word))
	u.uint32(target)
	return offset
}

func (u *unit) baseType(name string, size, encoding byte) int {
	offset := u.entry(dieBase, name)
	u.bytes(size, encoding)
	return offset
}

// structure describes a struct whose members take one word each.
func (u *unit) structure(name string, members []string, typeOf func(member string) int) int {
	offset := u.entry(dieStruct, name)
	u.bytes(byte(len(members) * u.word))
	for i, member := range members {
		u.entry(dieMember, member)
		u.uint32(typeOf(member))
		u.bytes(byte(i * u.word))
	}
	u.bytes(0)
	return offset
}

func (u *unit) variable(o *object, line, typ int) {
	const opAddr = 0x03
	u.entry(dieVariable, o.name)
	u.bytes(1)
	u.uint32(line)
	u.uint32(typ)
	u.bytes(byte(1+u.word), opAddr)
	u.b = u.appendWord(u.b, o.address)
}

func (l *linker) compileUnit(d *driver, lineTable int) []byte {
	const languageC99, signed, unsignedChar = 0x0c, 0x05, 0x08
	functions := []*object{l.functions[d.name+"_init"]}
	if d.class != "" {
		functions = append(functions, l.functions[d.name+"_configure"], l.functions[d.name+"_reset"])
	}
	u := &unit{image: l.image, b: l.order.AppendUint16(nil, 4)}
	u.uint32(0) // all units share the abbreviations
	u.bytes(byte(u.word))
	u.entry(dieUnit, d.source())
	u.b = append(u.b, "/src\x00"...)
	u.bytes(languageC99)
	u.codeRange(functions[0], functions[len(functions)-1])
	u.uint32(lineTable)

	intType, byteType := u.baseType("int", 4, signed), u.baseType("unsigned char", 1, unsignedChar)
	voidPointer := u.entry(dieVoidPointer, "")
	u.bytes(byte(u.word))
	subroutine := u.entry(dieSubroutine, "")
	u.uint32(intType)
	operation := u.pointerTo(subroutine)
	ops := u.structure("device_ops", []string{"init"}, func(string) int { return operation })
	deviceType := u.structure("device", l.fields, func(member string) int {
		switch member {
		case "ops":
			return ops
		case "flags":
			return byteType
		}
		return voidPointer
	})
	if d.class != "" {
		u.variable(l.tables[d], apiLine, u.structure(d.apiType(), operations(), func(string) int { return operation }))
	}
	for _, dev := range d.devices {
		u.variable(l.devices[dev], dev.line, deviceType)
	}
	for i, f := range functions {
		u.entry(dieFunction, f.name)
		u.bytes(1)
		u.uint32(5 * (i + 1))
		u.codeRange(f, f)
	}
	u.bytes(0)
	return u.b
}
