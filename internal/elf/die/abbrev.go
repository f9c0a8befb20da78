package die

import (
	"errors"
	"fmt"
)

// Tag is a DW_TAG constant: what an entry describes.
type Tag uint16

// The tags that zpost looks at.
const (
	TagArray           Tag = 0x01
	TagClass           Tag = 0x02
	TagEnumeration     Tag = 0x04
	TagParameter       Tag = 0x05
	TagBlock           Tag = 0x0b
	TagMember          Tag = 0x0d
	TagPointer         Tag = 0x0f
	TagReference       Tag = 0x10
	TagStruct          Tag = 0x13
	TagSubroutine      Tag = 0x15
	TagTypedef         Tag = 0x16
	TagUnion           Tag = 0x17
	TagEllipsis        Tag = 0x18
	TagInheritance     Tag = 0x1c
	TagInlined         Tag = 0x1d
	TagSubrange        Tag = 0x21
	TagBase            Tag = 0x24
	TagConst           Tag = 0x26
	TagEnumerator      Tag = 0x28
	TagSubprogram      Tag = 0x2e
	TagVariable        Tag = 0x34
	TagVolatile        Tag = 0x35
	TagRestrict        Tag = 0x37
	TagRvalueReference Tag = 0x42
	TagAtomic          Tag = 0x47
	// TagParameterPack stands for GNU's tag 0x4108, which a TagSet could not hold.
	TagParameterPack Tag = 0x7f
)

func tagFor(code uint64) Tag {
	const gnuParameterPack = 0x4108
	if code == gnuParameterPack {
		return TagParameterPack
	}
	return Tag(code)
}

// TagSet is a set of standard tags.
type TagSet [2]uint64

// Tags returns the set of the given tags.
func Tags(tags ...Tag) TagSet {
	var set TagSet
	for _, tag := range tags {
		set[tag/64] |= 1 << (tag % 64)
	}
	return set
}

func (s *TagSet) has(tag Tag) bool {
	return tag < 128 && s[tag/64]&(1<<(tag%64)) != 0
}

// Attr is one of the attributes that an Entry keeps. All others are skipped.
type Attr uint8

// The attributes are named after their DW_AT constants.
const (
	attrIgnored Attr = iota
	AttrLocation
	AttrName
	AttrByteSize
	AttrBitOffset
	AttrBitSize
	attrStmtList
	attrLowPC
	attrHighPC
	attrCompDir
	AttrConstValue
	AttrUpperBound
	AttrAbstractOrigin
	AttrCount
	AttrMemberLocation
	AttrDeclFile
	AttrDeclLine
	AttrDeclaration
	AttrEncoding
	AttrSpecification
	AttrType
	attrRanges
	attrSignature
	AttrDataBitOffset
	attrStrOffsetsBase
	attrAddrBase
	attrRnglistsBase
	attrDwoName
	AttrAlignment
	AttrVector
	attrLanguage
	attrProducer
	AttrPrototyped
	AttrDeclColumn
	AttrCallFile
	AttrCallLine
	AttrLinkageName
	attrLoclistsBase
	attrLimit
)

var attrByCode = [...]Attr{
	0x02: AttrLocation, 0x03: AttrName, 0x0b: AttrByteSize, 0x0c: AttrBitOffset,
	0x0d: AttrBitSize, 0x10: attrStmtList, 0x11: attrLowPC, 0x12: attrHighPC,
	0x1b: attrCompDir, 0x1c: AttrConstValue, 0x2f: AttrUpperBound, 0x31: AttrAbstractOrigin,
	0x37: AttrCount, 0x38: AttrMemberLocation, 0x3a: AttrDeclFile, 0x3b: AttrDeclLine,
	0x3c: AttrDeclaration, 0x3e: AttrEncoding, 0x47: AttrSpecification, 0x49: AttrType,
	0x55: attrRanges, 0x69: attrSignature, 0x6b: AttrDataBitOffset, 0x72: attrStrOffsetsBase,
	0x73: attrAddrBase, 0x74: attrRnglistsBase, 0x76: attrDwoName, 0x88: AttrAlignment,
	0x13: attrLanguage, 0x25: attrProducer, 0x27: AttrPrototyped, 0x39: AttrDeclColumn, 0x58: AttrCallFile,
	0x59: AttrCallLine, 0x6e: AttrLinkageName, 0x8c: attrLoclistsBase,
}

func attrFor(code uint64) Attr {
	const mipsLinkageName, gnuVector, gnuDwoName = 0x2007, 0x2107, 0x2130
	switch {
	case code < uint64(len(attrByCode)):
		return attrByCode[code]
	case code == mipsLinkageName:
		return AttrLinkageName
	case code == gnuVector:
		return AttrVector
	case code == gnuDwoName:
		return attrDwoName
	}
	return attrIgnored
}

// abbrev is the layout shared by the entries that start with its code.
type abbrev struct {
	specs    []spec
	size     int32 // of all its values, or variableSize
	tag      Tag
	children bool
}

type spec struct {
	implicit int64 // the value of a formImplicitConst or formFlagPresent
	form     form
	attr     Attr
	size     int16
}

func (s spec) isSkipped() bool { return s.attr == attrIgnored && s.size != variableSize }

// Compilers stay far below these. Without them a small file could ask for a
// huge table, or make each byte of an entry cost unbounded work.
const (
	maxAbbrevCode = 1 << 16
	maxAttributes = 64
)

// parseAbbrevs returns a table indexed by code. Unused codes have tag 0.
func parseAbbrevs(data []byte, f format) ([]abbrev, error) {
	c := cursor{data: data}
	table := make([]abbrev, 1, min(len(data)/10+2, maxAbbrevCode))
	specs := make([]spec, 0, min(len(data)/3, maxAbbrevCode))
	for !c.done() {
		code := c.uleb()
		if code == 0 {
			break
		}
		if code >= uint64(min(len(data), maxAbbrevCode)) {
			return nil, fmt.Errorf("abbreviation code %d is out of range", code)
		}
		a := abbrev{tag: tagFor(c.uleb()), children: c.byte() != 0}
		first := len(specs)
		for count := 0; ; count++ {
			attr, of := c.uleb(), form(c.uleb())
			if attr == 0 && of == 0 {
				break
			}
			if count == maxAttributes {
				return nil, fmt.Errorf("an entry has more than the limit of %d attributes", maxAttributes)
			}
			s := spec{attr: attrFor(attr), form: of, size: int16(f.size(of)), implicit: 1}
			if of == formImplicitConst {
				s.implicit = c.sleb()
			}
			if s.size == variableSize || a.size == variableSize {
				a.size = variableSize
			} else {
				a.size += int32(s.size)
			}
			// One step skips a run of ignored values.
			if last := len(specs) - 1; last >= first && specs[last].isSkipped() && s.isSkipped() {
				specs[last].size += s.size
			} else {
				specs = append(specs, s)
			}
		}
		a.specs = specs[first:]
		for uint64(len(table)) <= code {
			table = append(table, abbrev{})
		}
		table[code] = a
	}
	if c.failed {
		return nil, errors.New("its abbreviation table is cut short")
	}
	return table, nil
}
