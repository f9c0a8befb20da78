package elfparse

import (
	"math/bits"

	"zpost/internal/elf/die"
)

// DWARF states an alignment only where the source asked for one. All others
// have to be worked out from the target's ABI and from where members lie.

// abi says how a target aligns numbers and pointers: to their size up to
// natural, and to natural itself from there up to widest.
type abi struct{ natural, widest uint64 }

func abiOf(arch string, wordSize int) abi {
	switch arch {
	case "arm", "mips", "sparc":
		return abi{natural: 8, widest: 16}
	case "xtensa":
		return abi{natural: 8, widest: 8}
	case "arm64", "riscv":
		return abi{natural: 16, widest: 16}
	case "x86":
		if wordSize == 8 {
			return abi{natural: 16, widest: 16}
		}
		return abi{natural: 4, widest: 12}
	case "arc", "nios2", "rx", "openrisc":
		if wordSize == 8 {
			return abi{natural: 8, widest: 8}
		}
		return abi{natural: 4, widest: 8}
	}
	return abi{natural: 1, widest: 1}
}

func (a abi) scalarAlign(size uint64) uint64 {
	if align := min(size, a.natural); size <= a.widest && bits.OnesCount64(align) == 1 {
		return align
	}
	return 0
}

func statedAlign(e *die.Entry) uint64 {
	if align, _ := e.Constant(die.AttrAlignment); bits.OnesCount64(align) == 1 {
		return align
	}
	return 0
}

// recordLayout gathers what a struct's or union's members say of its alignment.
type recordLayout struct {
	strictest uint64 // the greatest alignment of any member
	end       uint64
	padded    bool   // there is a gap between members
	unknown   bool   // some member's alignment or place is
	packing   uint64 // the greatest that misplaced members allow; 0 if there are none
}

func (l *recordLayout) add(f Field, stated uint64) {
	align, size := f.Type.Align, f.Type.Size
	if stated != 0 {
		align = stated
	}
	if f.BitSize != 0 {
		size = uint64(f.BitOffset+f.BitSize+7) / 8
	}
	l.padded = l.padded || f.Offset > l.end
	l.strictest, l.end = max(l.strictest, align), max(l.end, f.Offset+size)
	switch {
	case align == 0:
		l.unknown = true
	case f.BitSize == 0 && f.Offset%align != 0:
		l.packTo(f.Offset)
	case f.BitSize != 0 && f.Offset%align+size > f.Type.Size:
		l.packTo(max(align/2, 1)) // only packing lets it straddle two units
	}
}

// packTo notes that the record is packed, to an alignment that divides n.
func (l *recordLayout) packTo(n uint64) {
	if limit := n & -n; l.packing == 0 || limit < l.packing {
		l.packing = limit
	}
}

func (l *recordLayout) align(size, stated uint64) uint64 {
	natural := max(l.strictest, 1)
	if size%natural != 0 {
		l.packTo(size)
	}
	switch {
	case stated != 0 && (stated >= natural || l.packing != 0):
		return stated
	case stated != 0:
		// GCC means a packed struct by this, clang may mean a request in vain.
		return 0
	case size%2 == 1:
		return 1
	case l.unknown:
		return 0
	case l.packing != 0:
		// A member at an odd offset, and no padding, mean __packed. Anything
		// less could also be "#pragma pack(2)", or one packed member.
		if l.packing == 1 && !l.padded && l.end == size {
			return 1
		}
		return 0
	case size >= l.end+natural:
		return 0 // padding at the end hints at an alignment that was not recorded
	}
	return natural
}
