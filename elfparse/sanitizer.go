package elfparse

import "slices"

// splitRedZones moves the padding that clang's AddressSanitizer puts at the end
// of a variable out of its symbol's size. The real sizes come from the records
// that the sanitizer's runtime reads, so this needs no debug information. Each
// starts with four words: the address, the size, the size with padding, and the name.
func (img *Image) splitRedZones() error {
	if !slices.ContainsFunc(img.symbols, func(sym Symbol) bool { return sym.Name == "asan.module_ctor" || sym.Name == "__asan_init" }) {
		return nil
	}
	const granule = 32 // a padded size is a multiple of this
	type extent struct{ addr, size uint64 }
	realSizes := map[extent]uint64{}
	for _, sym := range img.symbols {
		if sym.Kind == SymbolObject && sym.Size > 0 && sym.Size%granule == 0 {
			realSizes[extent{sym.Addr, sym.Size}] = sym.Size
		}
	}
	word := img.WordSize()
	for _, s := range img.byAddress {
		if !s.Writable {
			continue
		}
		data, err := img.contents(s)
		if err != nil {
			return err
		}
		for ; len(data) >= 4*word; data = data[word:] {
			padded, size := extent{img.decode(data[:word]), img.decode(data[2*word : 3*word])}, img.decode(data[word:2*word])
			if 0 < size && size < realSizes[padded] && img.SectionAt(img.decode(data[3*word:4*word])) != nil {
				realSizes[padded] = size
			}
		}
	}
	for i := range img.symbols {
		sym := &img.symbols[i]
		if size, found := realSizes[extent{sym.Addr, sym.Size}]; found {
			sym.Size, sym.RedZone = size, sym.Size-size
		}
	}
	return nil
}
