package elfparse

import (
	"cmp"
	"slices"
	"strings"
)

const maxInitEntries = 1 << 20

// InitEntry is one call that starts a device or a SYS_INIT service.
type InitEntry struct {
	// Symbol names the entry. Its Name is empty if the table lacks it.
	Symbol Symbol
	// Level is the init level, such as "POST_KERNEL". It is empty for a
	// deferred device in Zephyr 3.7 to 4.1, which keep those outside the levels.
	Level string
	// Position is the entry's index in its level. It is not the priority.
	Position int
	// Function is the address of the init function, or 0 if there is none.
	Function uint64
	// Device is the address of the device, or 0 for a SYS_INIT entry.
	Device uint64
	// Deferred marks a device that does not start at boot.
	Deferred bool
}

type initTable struct {
	levels  []string
	entries []InitEntry
}

// InitEntries lists the init entries in the order that they run, then those
// kept outside the levels. An image without level bounds is an error that
// names the missing symbols.
func (img *Image) InitEntries() ([]InitEntry, error) {
	table, err := img.initTable()
	return table.entries, err
}

// InitLevels lists the image's init levels in order, empty ones too.
func (img *Image) InitLevels() ([]string, error) {
	table, err := img.initTable()
	return table.levels, err
}

type initLevel struct {
	name  string
	start uint64
}

// initLevels finds the levels from their symbols, as releases add new ones.
func (img *Image) initLevels() (levels []initLevel, end uint64, err error) {
	for i := range img.symbols {
		sym := &img.symbols[i]
		rest, isInit := strings.CutPrefix(sym.Name, "__init_")
		if !isInit || sym.Kind == SymbolFunction || sym.Kind == SymbolObject && sym.Size != 0 {
			continue
		}
		if name, isStart := strings.CutSuffix(rest, "_start"); isStart && name != "" && name == strings.ToUpper(name) {
			levels = append(levels, initLevel{name, sym.Addr})
		}
	}
	// Empty levels share an address, so only their names can order them.
	usual := []string{"EARLY", "PRE_KERNEL", "PRE_KERNEL_1", "PRE_KERNEL_2", "POST_KERNEL", "APPLICATION", "SMP", "PRE_MAIN"}
	slices.SortFunc(levels, func(a, b initLevel) int {
		return cmp.Or(cmp.Compare(a.start, b.start),
			cmp.Compare(slices.Index(usual, a.name), slices.Index(usual, b.name)), cmp.Compare(a.name, b.name))
	})
	needed := []string{"__init_PRE_KERNEL_1_start", "__init_PRE_KERNEL_2_start", "__init_POST_KERNEL_start", "__init_APPLICATION_start", "__init_end"}
	if img.constant("__init_PRE_KERNEL_start") != absent {
		needed = needed[2:]
	}
	missing := slices.DeleteFunc(needed, func(name string) bool { return img.constant(name) != absent })
	if len(missing) > 0 || len(levels) == 0 {
		return nil, 0, img.errorf("the init levels cannot be read without the symbols %s; link with a script that defines them",
			strings.Join(missing, ", "))
	}
	return levels, img.constant("__init_end"), nil
}

func (img *Image) readInitTable() (table initTable, err error) {
	lists, err := img.deviceList()
	if err != nil {
		return table, err
	}
	levels, end, err := img.initLevels()
	if err != nil {
		return table, err
	}
	size := 2 * img.word()
	if commonestSize(img.SymbolsIn(levels[0].start, end)) == img.word() {
		size = img.word()
	}
	for i, level := range levels {
		stop := end
		if i+1 < len(levels) {
			stop = levels[i+1].start
		}
		table.levels = append(table.levels, level.name)
		if table.entries, err = img.appendInitEntries(table.entries, level, stop, size); err != nil {
			return initTable{}, err
		}
	}
	start, stop := img.constant("__deferred_init_list_start"), img.constant("__deferred_init_list_end")
	if start != absent && stop != absent {
		if table.entries, err = img.appendInitEntries(table.entries, initLevel{start: start}, stop, size); err != nil {
			return initTable{}, err
		}
	}
	if lists.layout.init != absent {
		completeFromDevices(table.entries, lists)
	}
	return table, nil
}

func (img *Image) appendInitEntries(entries []InitEntry, level initLevel, end, size uint64) ([]InitEntry, error) {
	span := end - level.start
	if end < level.start || span%size != 0 {
		return nil, img.errorf("the init level %s (%#x to %#x) is not a whole number of %d-byte entries; "+
			"check that the linker script puts nothing else there", cmp.Or(level.name, "for deferred devices"), level.start, end, size)
	}
	if span/size > uint64(maxInitEntries-len(entries)) {
		return nil, img.damaged("over the limit of %d init entries", maxInitEntries)
	}
	first := len(entries)
	for addr := level.start; addr < end; addr += size {
		entry := InitEntry{
			Symbol: Symbol{Addr: addr, Size: size, Kind: SymbolObject},
			Level:  level.name, Position: len(entries) - first, Deferred: level.name == "",
		}
		if sym, found := img.SymbolAt(addr); found && sym.Addr == addr {
			entry.Symbol = sym
		}
		if err := img.readInitEntry(&entry, size); err != nil {
			return nil, err
		}
		// What has no name and points to nothing is padding.
		if entry.Symbol.Name != "" || entry.Function != 0 || entry.Device != 0 {
			entries = append(entries, entry)
		}
	}
	return entries, nil
}

func (img *Image) readInitEntry(entry *InitEntry, size uint64) (err error) {
	addr := entry.Symbol.Addr
	if size > img.word() {
		if entry.Function, err = img.CodePointer(addr); err != nil {
			return err
		}
		entry.Device, err = img.Pointer(addr + img.word())
		return err
	}
	// For a while before 4.2 an entry was one pointer: to a device, or to a
	// service that holds the function.
	object, err := img.Pointer(addr)
	if err != nil {
		return err
	}
	if img.constant("_service_list_start") <= object && object < img.constant("_service_list_end") {
		entry.Function, err = img.CodePointer(object)
		return err
	}
	entry.Device = object
	return nil
}

// completeFromDevices adds what Zephyr 4.2 moved from the entry into the device.
func completeFromDevices(entries []InitEntry, lists deviceLists) {
	byAddress := make(map[uint64]*Device, len(lists.static))
	for _, list := range [][]Device{lists.static, lists.mutable} {
		for i := range list {
			byAddress[list[i].Symbol.Addr] = &list[i]
		}
	}
	for i := range entries {
		if d := byAddress[entries[i].Device]; d != nil {
			entries[i].Function = cmp.Or(entries[i].Function, d.init)
			entries[i].Deferred = entries[i].Deferred || d.deferred
		}
	}
}
