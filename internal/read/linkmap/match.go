package linkmap

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"zpost/elfparse"
)

// NoSub is the [Place.Sub] of releases before 3.5, which leave entries of
// equal priority in link order.
const NoSub = -1

// Place is what decided an init entry's position in its level.
type Place struct {
	Priority int
	// Sub orders entries of equal priority: it is the node's ordinal, 0 for an
	// entry without a node, or NoSub.
	Sub int
	// Object is the file that the entry was linked from, as the map spells it.
	Object string
}

// Places returns the place of each entry of img that lies in a level. Those
// come first among its InitEntries. A map that disagrees with the image in any
// way that can be told is an error.
func (m *Map) Places(img *elfparse.Image) ([]Place, error) {
	entries, err := img.InitEntries()
	if err != nil {
		return nil, err
	}
	if outside := slices.IndexFunc(entries, func(e elfparse.InitEntry) bool { return e.Level == "" }); outside >= 0 {
		entries = entries[:outside]
	}
	var places []Place
	if err = m.compareLayout(img); err == nil {
		places, err = m.placeEntries(img, entries)
	}
	if err != nil {
		return nil, fmt.Errorf("%s is not the link map of %s: %w", m.File, img.Path(), err)
	}
	return places, nil
}

// compareLayout holds the output sections and the devices to the image's. A
// relocatable image has made-up addresses, so only sizes count there.
func (m *Map) compareLayout(img *elfparse.Image) error {
	listed := make(map[string]map[span]bool, len(m.outputs))
	comparable := func(at span) span {
		if img.Relocatable() {
			at.addr = 0
		}
		return at
	}
	for _, section := range img.Sections() {
		spans := m.outputs[section.Name]
		if len(spans) == 0 {
			continue // added after the link
		}
		if listed[section.Name] == nil {
			listed[section.Name] = map[span]bool{}
			for _, at := range spans {
				listed[section.Name][comparable(at)] = true
			}
		}
		if !listed[section.Name][comparable(span{section.Addr, section.Size})] {
			return fmt.Errorf("the section %s has another size or address", section.Name)
		}
	}
	devices, err := img.Devices()
	if err != nil {
		return err
	}
	var shift uint64
	shiftKnown := !img.Relocatable()
	for _, d := range devices {
		addr, found := m.devices[d.Symbol.Name]
		if found && !shiftKnown {
			shift, shiftKnown = d.Symbol.Addr-addr, true
		}
		if found && addr+shift != d.Symbol.Addr {
			return fmt.Errorf("%s has another address", d.Symbol.Name)
		}
	}
	return nil
}

// placeEntries requires the input sections to cover the entries exactly.
func (m *Map) placeEntries(img *elfparse.Image, entries []elfparse.InitEntry) ([]Place, error) {
	inputs := slices.SortedStableFunc(slices.Values(m.inits), func(a, b input) int { return cmp.Compare(a.addr, b.addr) })
	var shift uint64
	if img.Relocatable() && len(inputs) > 0 && len(entries) > 0 {
		shift = entries[0].Symbol.Addr - inputs[0].addr
	}
	places := make([]Place, 0, len(entries))
	for _, in := range inputs {
		next, end := in.addr+shift, in.addr+shift+in.size
		for next != end {
			if len(places) == len(entries) || entries[len(places)].Symbol.Addr != next {
				return nil, fmt.Errorf("the section %s holds no entries of the image", in.section)
			}
			entry := &entries[len(places)]
			place, err := in.place(img, entry)
			if err != nil {
				return nil, err
			}
			if entry.Position > 0 && place.Priority < places[len(places)-1].Priority {
				return nil, fmt.Errorf("the section %s is out of order", in.section)
			}
			places, next = append(places, place), next+entry.Symbol.Size
		}
	}
	if len(places) < len(entries) {
		return nil, fmt.Errorf("it lists %d of the %d init entries", len(places), len(entries))
	}
	return places, nil
}

func (in input) place(img *elfparse.Image, entry *elfparse.InitEntry) (Place, error) {
	place, symbol, ok := parseSection(in.section, entry.Level)
	name := elfparse.SourceName(entry.Symbol.Name)
	ok = ok && sameSource(in.object, entry.Symbol.File)
	if ok && name != "" && strings.HasPrefix(symbol, "__init_") {
		ok = elfparse.SourceName(symbol) == name
	}
	if device, found := img.SymbolAt(entry.Device); ok && found && entry.Device != 0 && place.Sub > 0 {
		ordinal, hasOrdinal := strings.CutPrefix(elfparse.SourceName(device.Name), devicePrefix)
		ok = !hasOrdinal || ordinal == strconv.Itoa(place.Sub)
	} else if entry.Device == 0 && place.Sub > 0 {
		ok = false
	}
	if !ok {
		return Place{}, fmt.Errorf("it has %s of %s where the image has %s in %s", in.section, in.object, cmp.Or(name, "an entry"), entry.Level)
	}
	place.Object = in.object
	return place, nil
}

// sameSource reports whether an object can have been compiled from the source
// file. It can unless CMake named it after another: "lib.a(uart.c.obj)".
func sameSource(object, source string) bool {
	base := func(name string) string { return name[strings.LastIndexAny(name, `/\(`)+1:] }
	object, source = base(strings.TrimSuffix(object, ")")), base(source)
	compiled := strings.TrimSuffix(object, path.Ext(object))
	isC := func(name string) bool { return slices.Contains([]string{".c", ".cpp", ".cc", ".cxx"}, path.Ext(name)) }
	return !isC(compiled) || !isC(source) || strings.EqualFold(compiled, source)
}
