package die

// Range is the addresses from Low up to, but not including, High.
type Range struct{ Low, High uint64 }

// Contains reports whether addr lies in the range.
func (r Range) Contains(addr uint64) bool { return r.Low <= addr && addr < r.High }

// These bound the work for one entry. Compilers split a function in two or
// three, but scatter an inlined call or a variable's life much further.
const (
	maxFunctionParts = 64
	maxListItems     = 1 << 13
)

// HasCode reports whether the entry gives addresses for its code.
func (e *Entry) HasCode() bool { return e.Has(attrLowPC) || e.Has(attrRanges) }

// AppendRanges appends the addresses of a function's or a scope's code. A
// function that the linker discarded may still show up, at address 0.
func (e *Entry) AppendRanges(ranges []Range) []Range {
	if e.Has(attrRanges) {
		list := e.Unit.list(e.values[attrRanges], false)
		if e.Tag == TagSubprogram {
			list.left = maxFunctionParts
		}
		for list.next() {
			ranges = append(ranges, list.Range)
		}
		return ranges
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
