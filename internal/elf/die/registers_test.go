package die

import (
	"slices"
	"testing"
)

func TestRegistersOfALocationList(t *testing.T) {
	const location, reg3, breg4, regx, bregx, stackValue = 0x02, 0x53, 0x74, 0x90, 0x92, 0x9f
	s := Sections{Loclists: []byte{
		itemBaseAddressx, 0,
		itemGNUViews, 0, 1,
		itemOffsetPair, 0, 2, 1, reg3,
		itemOffsetPair, 2, 4, 3, breg4, 0x78, stackValue, // the register minus 8
		itemOffsetPair, 4, 6, 2, breg4, 8, // in memory
		itemOffsetPair, 6, 8, 3, reg3, opPiece, 2, // only a part of it
		itemOffsetPair, 8, 8, 1, reg3, // at no instruction
		itemStartxLength, 1, 2, 2, regx, 64,
		itemStartLength, 0, 0x30, 0, 0, 2, 4, bregx, 33, 4, stackValue,
		0,
	}}
	want := []InRegister{
		{Range{0x1000, 0x1002}, 0, 3}, {Range{0x1002, 0x1004}, -8, 4}, {Range{0x2000, 0x2002}, 0, 64}, {Range{0x3000, 0x3002}, 4, 33},
	}
	if got, _ := entryWith(t, s, 5, location, formSecOffset, 0, 0, 0, 0).AppendRegisters(nil); !slices.Equal(got, want) {
		t.Errorf("got %x", got)
	}
}
