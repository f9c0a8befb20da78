package die

// Range is the addresses from Low up to, but not including, High.
type Range struct{ Low, High uint64 }

// maxRanges bounds the work for one function; compilers split one in two or three.
const maxRanges = 64

// AppendRanges appends the addresses of a function's code. A function that the
// linker discarded may still show up, at address 0.
func (e *Entry) AppendRanges(ranges []Range) []Range {
	u := e.Unit
	if e.Has(attrRanges) {
		base, _ := u.root.address(attrLowPC)
		if u.version < 5 {
			return u.appendPairs(ranges, e.values[attrRanges].number, base)
		}
		return u.appendRangeList(ranges, e.values[attrRanges], base)
	}
	low, ok := e.address(attrLowPC)
	if !ok {
		return ranges
	}
	high, ok := e.address(attrHighPC)
	if !ok {
		length, _ := e.Constant(attrHighPC)
		high = low + length
	}
	return append(ranges, Range{low, high})
}

func (e *Entry) address(a Attr) (uint64, bool) {
	switch v := e.value(a); v.form {
	case formAddr:
		return v.number, true
	case formAddrx, formAddrx1, formAddrx2, formAddrx3, formAddrx4:
		return e.Unit.indexedAddress(v.number)
	default:
		return 0, false
	}
}

// appendPairs reads a list in .debug_ranges, as used up to DWARF 4.
func (u *Unit) appendPairs(ranges []Range, offset, base uint64) []Range {
	c := u.data.cursor(u.data.Ranges, offset)
	for range maxRanges {
		low, high := c.uint(u.addressSize), c.uint(u.addressSize)
		switch {
		case c.failed || low == 0 && high == 0:
			return ranges
		case low == u.highestAddress():
			base = high
		case low < high:
			ranges = append(ranges, Range{base + low, base + high})
		}
	}
	return ranges
}

// appendRangeList reads a list in DWARF 5's .debug_rnglists.
func (u *Unit) appendRangeList(ranges []Range, list value, base uint64) []Range {
	const (
		baseAddressx = iota + 1
		startxEndx
		startxLength
		offsetPair
		baseAddress
		startEnd
		startLength
	)
	offset := list.number
	if list.form == formRnglistx {
		relative, ok := u.indexed(u.data.Rnglists, attrRnglistsBase, list.number, u.offsetSize)
		if !ok {
			return ranges
		}
		offset = u.root.values[attrRnglistsBase].number + relative
	}
	c := u.data.cursor(u.data.Rnglists, offset)
	indexed := func() uint64 {
		addr, ok := u.indexedAddress(c.uleb())
		if !ok {
			c.fail()
		}
		return addr
	}
	for range maxRanges {
		var r Range
		switch c.byte() {
		case baseAddressx:
			base = indexed()
		case baseAddress:
			base = c.uint(u.addressSize)
		case startxEndx:
			r = Range{indexed(), indexed()}
		case startxLength:
			r.Low = indexed()
			r.High = r.Low + c.uleb()
		case offsetPair:
			r = Range{base + c.uleb(), base + c.uleb()}
		case startEnd:
			r = Range{c.uint(u.addressSize), c.uint(u.addressSize)}
		case startLength:
			r.Low = c.uint(u.addressSize)
			r.High = r.Low + c.uleb()
		default:
			return ranges
		}
		if r.Low < r.High && !c.failed {
			ranges = append(ranges, r)
		}
	}
	return ranges
}
