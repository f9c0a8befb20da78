package elfparse

import "slices"

// Footprint tells which memories the data at addr takes up: both, if start-up
// code copies it. In an image that is loaded into RAM as a whole, read-only
// data counts as ROM, as in Zephyr's own size reports.
//
// A section's flags do not settle this. One variable that lacks const marks a
// section in flash as writable, and some targets keep read-only data in RAM.
func (img *Image) Footprint(addr uint64) (rom, ram bool) {
	s := img.SectionAt(addr)
	switch {
	case s == nil:
		return false, false
	case s.NoBits:
		return false, true
	}
	romShift := img.romShift()
	copied := func(s *Section) bool { return !s.NoBits && s.shift() != 0 && s.shift() != romShift }
	switch {
	case copied(s):
		return true, true
	case !s.Writable, img.inRegion("__rodata_region", addr), img.inRegion("_image_rodata", addr):
		return true, false
	case img.inRegion("_image_ram", addr):
		return false, true
	}
	// Where variables are copied to RAM, what stays in place is not among them.
	runsInPlace := slices.ContainsFunc(img.byAddress, func(s *Section) bool { return s.Writable && copied(s) })
	return runsInPlace, !runsInPlace
}

func (s *Section) shift() uint64 { return s.Addr - s.LoadAddr }

// romShift is how far constant data is mapped from where it is stored. That is
// not 0 where a cache or an MMU maps the flash, as on the ESP32.
func (img *Image) romShift() uint64 {
	for _, name := range []string{"__rodata_region_start", "_image_rodata_start", "__init_start"} {
		if sym, found := img.Symbol(name); found {
			if s := img.SectionAt(sym.Addr); s != nil && !s.NoBits {
				return s.shift()
			}
		}
	}
	return 0
}

func (img *Image) inRegion(region string, addr uint64) bool {
	start, hasStart := img.Symbol(region + "_start")
	end, hasEnd := img.Symbol(region + "_end")
	return hasStart && hasEnd && start.Addr <= addr && addr < end.Addr
}
