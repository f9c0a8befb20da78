package die

import (
	"slices"
	"testing"
)

// entryWith makes a 32-bit unit whose root entry has one attribute, and one more
// that puts its table of addresses at the start of Addr.
func entryWith(t *testing.T, s Sections, version, attr byte, of form, value ...byte) *Entry {
	t.Helper()
	s.Abbrev = []byte{1, byte(TagVariable), 0, 0x73, byte(formData1), attr, byte(of), 0, 0, 0}
	header := []byte{version, 0, 0, 0, 0, 0, 4}
	if version == 5 {
		header = []byte{5, 0, 1, 4, 0, 0, 0, 0}
	}
	body := slices.Concat(header, []byte{1, 0}, value)
	s.Info = append([]byte{byte(len(body)), 0, 0, 0}, body...)
	s.Addr = []byte{0x00, 0x10, 0, 0, 0x00, 0x20, 0, 0}
	data, err := New(s)
	if err != nil {
		t.Fatal(err)
	}
	w := data.Units[0].Walk(Tags(TagVariable))
	if !w.Next() {
		t.Fatal(w.Err())
	}
	return &w.Entry
}

func TestAddress(t *testing.T) {
	const location, fbreg, stackValue, tlsAddress = 0x02, 0x91, 0x9f, 0xe0
	for name, c := range map[string]struct {
		expression    []byte
		addr          uint64
		fixed, failed bool
	}{
		"plain":                {[]byte{opAddr, 0x34, 0x12, 0, 0}, 0x1234, true, false},
		"indexed":              {[]byte{opAddrx, 1}, 0x2000, true, false},
		"merged":               {[]byte{opAddr, 0, 0x10, 0, 0, opPlusUconst, 0x84, 0x02}, 0x1104, true, false},
		"merged by old clang":  {[]byte{opAddrx, 0, opConstu, 8, opPlus}, 0x1008, true, false},
		"merged and discarded": {[]byte{opAddr, 0, 0, 0, 0, opPlusUconst, 4}, 0, true, false},
		"tombstone":            {[]byte{opAddr, 0xff, 0xff, 0xff, 0xff}, 0, true, false},
		"on the stack":         {[]byte{fbreg, 4}, 0, false, false},
		"a constant pointer":   {[]byte{opAddr, 1, 0, 0, 0, stackValue}, 0, false, false},
		"thread-local":         {[]byte{opAddr, 4, 0, 0, 0, tlsAddress}, 0, false, false},
		"cut short":            {[]byte{opAddr, 1}, 0, false, true},
		"index out of range":   {[]byte{opAddrx, 2}, 0, false, true},
	} {
		e := entryWith(t, Sections{}, 5, location, formExprloc, append([]byte{byte(len(c.expression))}, c.expression...)...)
		if addr, fixed, err := e.Address(); addr != c.addr || fixed != c.fixed || (err != nil) != c.failed {
			t.Errorf("%s: got %#x, %t, %v", name, addr, fixed, err)
		}
	}
}

func TestFunctionInSeveralParts(t *testing.T) {
	const ranges = 0x55
	s := Sections{
		Ranges: []byte{
			0x00, 0x10, 0, 0, 0x08, 0x10, 0, 0,
			0xff, 0xff, 0xff, 0xff, 0x00, 0x20, 0, 0, // a new base
			4, 0, 0, 0, 8, 0, 0, 0,
			0, 0, 0, 0, 0, 0, 0, 0,
		},
		Rnglists: []byte{
			3, 0, 8, // 8 bytes from address number 0
			1, 1, // the base is address number 1
			4, 4, 8,
			0,
		},
	}
	want := []Range{{0x1000, 0x1008}, {0x2004, 0x2008}}
	for _, version := range []byte{4, 5} {
		if got := entryWith(t, s, version, ranges, formSecOffset, 0, 0, 0, 0).AppendRanges(nil); !slices.Equal(got, want) {
			t.Errorf("DWARF %d: got %x", version, got)
		}
	}
}
