package boot

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"zpost/elfparse"
	"zpost/internal/read/linkmap"
)

// placesIn returns the place of each entry of img that lies in a level. Those
// come first among its InitEntries. A map that disagrees with the image in any
// way that can be told is an error.
func placesIn(m *linkmap.Map, img *elfparse.Image) ([]linkmap.Place, error) {
	entries, err := img.InitEntries()
	if err != nil {
		return nil, err
	}
	if outside := slices.IndexFunc(entries, func(e elfparse.InitEntry) bool { return e.Level == "" }); outside >= 0 {
		entries = entries[:outside]
	}
	var places []linkmap.Place
	if err = compareLayout(m, img); err == nil {
		places, err = placeEntries(m, img, entries)
	}
	if err != nil {
		return nil, fmt.Errorf("%s is not the link map of %s: %w", m.File, img.Path(), err)
	}
	return places, nil
}

// compareLayout holds the output sections and the devices to the image's. A
// relocatable image has made-up addresses, so only sizes count there.
func compareLayout(m *linkmap.Map, img *elfparse.Image) error {
	listed := make(map[string]map[linkmap.Span]bool, len(m.Outputs))
	comparable := func(at linkmap.Span) linkmap.Span {
		if img.Relocatable() {
			at.Addr = 0
		}
		return at
	}
	for _, section := range img.Sections() {
		spans := m.Outputs[section.Name]
		if len(spans) == 0 {
			continue // added after the link
		}
		if listed[section.Name] == nil {
			listed[section.Name] = map[linkmap.Span]bool{}
			for _, at := range spans {
				listed[section.Name][comparable(at)] = true
			}
		}
		if !listed[section.Name][comparable(linkmap.Span{Addr: section.Addr, Size: section.Size})] {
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
		addr, found := m.Devices[d.Symbol.Name]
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
func placeEntries(m *linkmap.Map, img *elfparse.Image, entries []elfparse.InitEntry) ([]linkmap.Place, error) {
	inputs := slices.DeleteFunc(slices.Clone(m.Inits), func(in linkmap.Input) bool { return !in.InLevel && len(m.Levels) > 0 })
	slices.SortStableFunc(inputs, func(a, b linkmap.Input) int { return cmp.Compare(a.Addr, b.Addr) })
	var shift uint64
	if img.Relocatable() && len(inputs) > 0 && len(entries) > 0 {
		shift = entries[0].Symbol.Addr - inputs[0].Addr
	}
	places := make([]linkmap.Place, 0, len(entries))
	for _, in := range inputs {
		next, end := in.Addr+shift, in.Addr+shift+in.Size
		for next != end {
			if len(places) == len(entries) || entries[len(places)].Symbol.Addr != next {
				return nil, fmt.Errorf("the section %s holds no entries of the image", in.Section)
			}
			entry := &entries[len(places)]
			place, err := placeOf(in, img, entry)
			if err != nil {
				return nil, err
			}
			places, next = append(places, place), next+entry.Symbol.Size+entry.Symbol.RedZone
		}
	}
	if len(places) < len(entries) {
		return nil, fmt.Errorf("it lists %d of the %d init entries", len(places), len(entries))
	}
	return places, nil
}

func placeOf(in linkmap.Input, img *elfparse.Image, entry *elfparse.InitEntry) (linkmap.Place, error) {
	levels, _ := img.InitLevels() // read with the entries
	place, name := in.Place(levels), elfparse.SourceName(entry.Symbol.Name)
	ok := sameStart(img, place.Level, entry.Level) && sameSource(in.Object, entry.Symbol.File)
	if ok && name != "" && strings.HasPrefix(place.Symbol, entryPrefix) {
		ok = elfparse.SourceName(place.Symbol) == name
	}
	if device, found := img.SymbolAt(entry.Device); ok && found && entry.Device != 0 && place.Sub > 0 {
		ordinal, hasOrdinal := strings.CutPrefix(elfparse.SourceName(device.Name), linkmap.DevicePrefix)
		ok = !hasOrdinal || ordinal == strconv.Itoa(place.Sub)
	} else if entry.Device == 0 && place.Sub > 0 && place.Priority != linkmap.Unnumbered {
		ok = false // only an automatic entry can follow a node without being its device
	}
	if !ok {
		return linkmap.Place{}, fmt.Errorf("it has %s of %s where the image has %s in %s", in.Section, in.Object, cmp.Or(name, "an entry"), entry.Level)
	}
	return place, nil
}

// sameStart reports whether two names can stand for one level, as far as the image tells.
func sameStart(img *elfparse.Image, level, other string) bool {
	if level == other {
		return true
	}
	a, found := img.Symbol(entryPrefix + level + "_start")
	b, _ := img.Symbol(entryPrefix + other + "_start")
	return found && a.Addr == b.Addr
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
