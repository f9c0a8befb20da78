package boot

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"zpost/elfparse"
	"zpost/internal/files/source"
	"zpost/internal/firmware"
	"zpost/internal/read/csource"
	"zpost/internal/read/linkmap"
)

const (
	entryPrefix = "__init_"
	// straySection is where Zephyr's linker scripts put the entries that no level takes.
	straySection = "initlevel_error"
)

// Lost is an init entry that lies outside every level, and so never runs.
// Whatever the build's files do not tell is empty.
type Lost struct {
	// Place has the level and the priority as they were written, and the entry's object file.
	linkmap.Place
	// Section is the input section, and Output the section that it ended up in.
	Section, Output string
	// Function is the init function, and Device names the device that it was to start.
	Function, Device string
	// Handle is the device's, or 0.
	Handle int
	// Location is where the entry is defined.
	Location source.Place
	// LevelKnown tells a wrong priority from a wrong level.
	LevelKnown bool
	// Map is the map of a link that failed, if the entry is known only from that.
	Map string
}

// LostEntries finds the init entries outside every level. It reads the image's
// link map only if the image shows some. If the first link failed, which leaves
// a map and no new image, they come from that map, one for each input section.
func LostEntries(b *firmware.Build) ([]Lost, error) { return firmware.Once(b, findLost) }

func findLost(b *firmware.Build) ([]Lost, error) {
	lost, err := lostInImage(b)
	path := mapOfFailedLink(b)
	if len(lost) > 0 || path == "" {
		return lost, err
	}
	m, mapErr := linkmap.Read(path)
	if mapErr != nil {
		return nil, err // a link can also fail before it has written a whole map
	}
	if lost = lostInMap(b, m); len(lost) == 0 {
		return nil, err
	}
	return lost, nil
}

// mapOfFailedLink finds a first link's map that has no image and is not older than the final one.
func mapOfFailedLink(b *firmware.Build) string {
	if b.Files.FirstLink != "" || b.Files.Image == b.Path {
		return ""
	}
	image, noImage := os.Stat(b.Files.Image)
	for _, name := range []string{"zephyr_pre0.map", "zephyr_prebuilt.map"} {
		path := filepath.Join(b.Files.Dir, name)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && (noImage != nil || !info.ModTime().Before(image.ModTime())) {
			return path
		}
	}
	return ""
}

func lostInMap(b *firmware.Build, m *linkmap.Map) (lost []Lost) {
	for _, in := range m.Lost() {
		l := Lost{Output: in.Output, Map: m.File}
		l.readSection(in, m.Levels)
		if len(in.Symbols) > 0 {
			l.Symbol = in.Symbols[0]
		}
		if tree, err := b.Devicetree(); err == nil && l.Sub > 0 && tree.ByOrdinal(l.Sub) != nil {
			l.Device = tree.ByOrdinal(l.Sub).Path
		}
		lost = append(lost, l)
	}
	return lost
}

func (l *Lost) readSection(in linkmap.Input, levels []string) {
	l.Section, l.Place = in.Section, in.Place(levels)
	l.LevelKnown = slices.Contains(levels, l.Level)
}

func lostInImage(b *firmware.Build) ([]Lost, error) {
	img, err := b.Image()
	if err != nil {
		return nil, err
	}
	entries, err := img.InitEntries()
	if err != nil {
		return nil, err
	}
	strays := strayEntries(img, entries)
	if len(strays) == 0 {
		return nil, nil
	}
	levels, _ := img.InitLevels() // read with the entries
	inputs := lostInputs(b, img)
	lost := make([]Lost, len(strays))
	for i, sym := range strays {
		l, section := &lost[i], img.SectionAt(sym.Addr)
		definition := b.DefinitionAt(sym.Addr)
		l.Output, l.Location = section.Name, definition.Place
		l.readPointers(b, img, sym)
		offset := sym.Addr - section.Addr
		holds := func(in linkmap.Input) bool { return in.Output == section.Name && offset-in.Offset < in.Size }
		if n := slices.IndexFunc(inputs, holds); n >= 0 {
			l.readSection(inputs[n], levels)
		} else if linkmap.IsInitSection([]byte(section.Name)) {
			l.readSection(linkmap.Input{Section: section.Name}, levels)
		} else {
			l.readSource(b, csource.Read(definition.Compiled), levels)
		}
		l.Symbol, l.Object = sym.Name, cmp.Or(l.Object, sym.File)
	}
	return lost, nil
}

// strayEntries finds what lies in a section for entries that no level took, and
// elsewhere what has both the name and the contents of an entry.
func strayEntries(img *elfparse.Image, entries []elfparse.InitEntry) (strays []elfparse.Symbol) {
	const maxStrays = 1 << 12 // that a damaged section may claim
	size := 2 * uint64(img.WordSize())
	seen := make(map[uint64]bool, len(entries))
	for _, e := range entries {
		seen[e.Symbol.Addr], size = true, e.Symbol.Size
	}
	add := func(sym elfparse.Symbol) {
		if !seen[sym.Addr] {
			seen[sym.Addr], strays = true, append(strays, sym)
		}
	}
	for _, section := range img.Sections() {
		if strings.TrimPrefix(section.Name, ".") != straySection && !linkmap.IsInitSection([]byte(section.Name)) {
			continue
		}
		named := img.SymbolsIn(section.Addr, section.Addr+section.Size)
		for _, sym := range named {
			add(sym)
		}
		for offset := uint64(0); len(named) == 0 && offset+size <= section.Size && len(strays) < maxStrays; offset += size {
			add(elfparse.Symbol{Addr: section.Addr + offset, Size: size})
		}
	}
	for _, sym := range img.Symbols() {
		if sym.Size == size && sym.Kind == elfparse.SymbolObject && strings.HasPrefix(sym.Name, entryPrefix) && !seen[sym.Addr] && pointsToNamesake(img, sym) {
			add(sym)
		}
	}
	slices.SortFunc(strays, func(a, b elfparse.Symbol) int { return cmp.Compare(a.Addr, b.Addr) })
	return strays
}

// pointsToNamesake reports an __init_NAME that points to the function or device NAME.
func pointsToNamesake(img *elfparse.Image, entry elfparse.Symbol) bool {
	return slices.ContainsFunc(targetsOf(img, entry), func(target elfparse.Symbol) bool {
		return entryPrefix+elfparse.SourceName(target.Name) == elfparse.SourceName(entry.Name)
	})
}

// targetsOf lists the function and the device that an entry points to.
func targetsOf(img *elfparse.Image, entry elfparse.Symbol) (targets []elfparse.Symbol) {
	word := uint64(img.WordSize())
	for offset := uint64(0); offset < min(entry.Size, 2*word); offset += word {
		addr, err := img.CodePointer(entry.Addr + offset)
		if target, found := img.SymbolAt(addr); err == nil && addr != 0 && found && target.Addr == addr {
			targets = append(targets, target)
		}
	}
	return targets
}

func (l *Lost) readPointers(b *firmware.Build, img *elfparse.Image, entry elfparse.Symbol) {
	devices, _ := b.AllDevices() // without them a device goes by its symbol
	for _, target := range targetsOf(img, entry) {
		n := slices.IndexFunc(devices, func(d firmware.Device) bool { return d.Symbol.Addr == target.Addr })
		switch {
		case target.Kind == elfparse.SymbolFunction:
			l.Function = firmware.SourceName(target)
		case n >= 0:
			l.Device, l.Handle = devices[n].Title(), devices[n].Handle
		default:
			l.Device = unlistedDevice(b, firmware.SourceName(target))
		}
	}
}

// unlistedDevice names a device that its priority has also kept out of the device list.
func unlistedDevice(b *firmware.Build, symbol string) string {
	var ordinal int
	_, noOrdinal := fmt.Sscanf(symbol, linkmap.DevicePrefix+"%d", &ordinal)
	if tree, err := b.MatchedDevicetree(); err == nil && noOrdinal == nil && tree.ByOrdinal(ordinal) != nil {
		return tree.ByOrdinal(ordinal).Path
	}
	return symbol
}

// readSource stands in for the map where the source gives an option that the image lacks.
func (l *Lost) readSource(b *firmware.Build, text *csource.File, levels []string) {
	for _, level := range levels {
		written, _ := text.Priorities(l.Function, level)
		for _, name := range written {
			if _, set := b.ImageConfig().Lookup(name); !set && strings.HasPrefix(name, "CONFIG_") {
				l.Level, l.LevelKnown, l.Written, l.Priority = level, true, name, linkmap.Unnumbered
			}
		}
	}
}

// lostInputs reads the first map that fits the image.
func lostInputs(b *firmware.Build, img *elfparse.Image) []linkmap.Input {
	for _, path := range mapFiles(b.Files) {
		if m, err := linkmap.Read(path); err == nil && compareLayout(m, img) == nil {
			return m.Lost()
		}
	}
	return nil
}

// Title names the entry by the best that is known of it.
func (l *Lost) Title() string {
	return cmp.Or(l.Device, l.Function, strings.TrimPrefix(elfparse.SourceName(l.Symbol), entryPrefix), l.Object, l.Section, l.Output)
}
