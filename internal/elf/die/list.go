package die

// list reads a list of ranges or of locations. The two differ in little but the
// expression that follows each range of a location.
type list struct {
	// Range and expression are the current item's. next overwrites them.
	Range
	expression []byte

	unit      *Unit
	c         cursor
	locations bool
	base      uint64
	left      int // items that may still be read
}

func (u *Unit) list(v value, locations bool) list {
	old, section, tableBase := u.data.Ranges, u.data.Rnglists, attrRnglistsBase
	if locations {
		old, section, tableBase = u.data.Loc, u.data.Loclists, attrLoclistsBase
	}
	if u.version < 5 {
		section = old
	}
	l := list{unit: u, locations: locations, left: maxListItems}
	l.base, _ = u.root.address(attrLowPC)
	offset := v.number
	if v.form == formRnglistx || v.form == formLoclistx {
		relative, ok := u.indexed(section, tableBase, v.number, u.offsetSize)
		if !ok {
			return list{}
		}
		offset = u.root.values[tableBase].number + relative
	}
	l.c = u.data.cursor(section, offset)
	return l
}

// next advances to the next item that covers an address.
func (l *list) next() bool {
	for l.left > 0 {
		l.left--
		l.Range = Range{}
		var more bool
		if l.unit.version < 5 {
			more = l.readPair()
		} else {
			more = l.readItem()
		}
		if !more || l.c.failed {
			return false
		}
		if l.Low < l.High {
			return true
		}
	}
	return false
}

// readPair reads an item of .debug_ranges or .debug_loc, as used up to DWARF 4.
func (l *list) readPair() (more bool) {
	low, high := l.address(), l.address()
	switch {
	case low == 0 && high == 0:
		return false
	case low == l.unit.highestAddress():
		l.base = high
		return true
	case l.locations:
		l.readExpression(l.c.uint(2))
	}
	l.Range = Range{l.base + low, l.base + high}
	return true
}

// The kinds of item in DWARF 5's .debug_loclists.
const (
	itemBaseAddressx = iota + 1
	itemStartxEndx
	itemStartxLength
	itemOffsetPair
	itemDefault
	itemBaseAddress
	itemStartEnd
	itemStartLength
	itemGNUViews
)

// readItem reads an item of .debug_rnglists or .debug_loclists.
func (l *list) readItem() (more bool) {
	c := &l.c
	kind := int(c.byte())
	if !l.locations && kind >= itemDefault {
		kind++ // lists of ranges have no default, and number the rest from there
	}
	switch kind {
	case itemBaseAddressx:
		l.base = l.indexedAddress()
		return true
	case itemBaseAddress:
		l.base = l.address()
		return true
	case itemGNUViews:
		c.uleb()
		c.uleb()
		return l.locations
	case itemStartxEndx:
		l.Range = Range{l.indexedAddress(), l.indexedAddress()}
	case itemStartxLength:
		l.Low = l.indexedAddress()
		l.High = l.Low + c.uleb()
	case itemOffsetPair:
		l.Range = Range{l.base + c.uleb(), l.base + c.uleb()}
	case itemStartEnd:
		l.Range = Range{l.address(), l.address()}
	case itemStartLength:
		l.Low = l.address()
		l.High = l.Low + c.uleb()
	case itemDefault: // no compiler writes one; it is passed over
	default:
		return false
	}
	if l.locations {
		l.readExpression(c.uleb())
	}
	return true
}

func (l *list) address() uint64 { return l.c.uint(l.unit.addressSize) }

func (l *list) indexedAddress() uint64 {
	addr, ok := l.unit.indexedAddress(l.c.uleb())
	if !ok {
		l.c.fail()
	}
	return addr
}

func (l *list) readExpression(length uint64) {
	start := l.c.pos
	l.c.skip(length)
	l.expression = l.c.data[start:l.c.pos]
}
