package elfparse

import "math"

const (
	absent           = math.MaxUint64
	depsOffsetSymbol = "_DEVICE_STRUCT_HANDLES_OFFSET"
)

// deviceLayout holds the size of struct device and the offsets of the fields
// that move. Name, config and api are always its first three words.
type deviceLayout struct {
	size                                         uint64
	state, data, init, flags, deps, pm, metadata uint64
}

// deviceLayout works the layout out from the symbols, so that it needs no
// DWARF. The objects are those that lie in the device lists.
func (img *Image) deviceLayout(objects []Symbol) (deviceLayout, error) {
	word := img.word()
	layout := deviceLayout{
		size:  img.constant("_DEVICE_STRUCT_SIZEOF"),
		state: 3 * word, data: 4 * word, init: absent, flags: absent, metadata: absent,
		deps: img.constant(depsOffsetSymbol), pm: img.constant("_DEVICE_STRUCT_PM_OFFSET"),
	}
	declaresSize := layout.size != absent
	if !declaresSize {
		layout.size = commonestSize(objects)
	}
	if layout.size == 0 {
		return layout, img.errorf("no symbol gives the size of a device, as the device list's symbols were stripped; " +
			"use the unstripped zephyr.elf from the build directory")
	}
	if layout.size%word != 0 || layout.size < 4*word {
		return layout, img.errorf("%d bytes cannot be the size of struct device; zpost reads Zephyr 2.4 and later", layout.size)
	}
	if layout.size == 4*word || layout.deps == 4*word || declaresSize && layout.deps == absent {
		layout.state, layout.data = absent, 3*word // before 2.6 there is no state
	}
	if !declaresSize {
		img.placeOptionalFields(&layout)
	}
	for _, offset := range []uint64{layout.data, layout.deps, layout.pm} {
		if offset != absent && offset > layout.size-word {
			return layout, img.errorf("a field at offset %d lies outside the %d bytes of struct device; rebuild the image from clean",
				offset, layout.size)
		}
	}
	return layout, nil
}

// placeOptionalFields counts back from the end of the struct. What is left
// between data and the optional pointers is the operations and flags of 4.2,
// where ops.deinit has been both unconditional and optional.
func (img *Image) placeOptionalFields(layout *deviceLayout) {
	word, end := img.word(), layout.size
	if _, on := img.Config("CONFIG_DEVICE_DT_METADATA"); on && end > 5*word {
		end -= word
		layout.metadata = end
	}
	if _, on := img.Config("CONFIG_PM_DEVICE"); on && layout.pm == absent && end > 5*word {
		layout.pm = end - word
	}
	end = min(end, layout.pm, layout.deps)
	if end == 7*word || end == 8*word {
		layout.init, layout.flags = 5*word, end-word
	}
}

func (img *Image) constant(name string) uint64 {
	if sym, found := img.Symbol(name); found {
		return sym.Addr
	}
	return absent
}

func commonestSize(objects []Symbol) (size uint64) {
	counts := map[uint64]int{}
	for _, sym := range objects {
		if sym.Size == 0 {
			continue
		}
		if counts[sym.Size]++; counts[sym.Size] > counts[size] {
			size = sym.Size
		}
	}
	return size
}
