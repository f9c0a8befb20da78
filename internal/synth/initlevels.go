package synth

import (
	"cmp"
	"debug/elf"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// initEntry is a device's or a SYS_INIT's place in the boot sequence.
type initEntry struct {
	level    int // one past the last level for the deferred list
	priority int
	lost     bool
	section  string
	function string
	device   *device
}

func initEntries(s Spec, devices []*device) ([]initEntry, error) {
	format := ".z_init_%s%s_%s_"
	if s.Layout42 {
		format = ".z_init_%s_P_%s_SUB_%s_"
	}
	names := s.levels()
	newEntry := func(level, priority int, written, sub, function string) initEntry {
		section := fmt.Sprintf(format, names[level], cmp.Or(written, strconv.Itoa(priority)), sub)
		if written == "AUTO" {
			priority = math.MaxInt
		} else if s.SortAsText {
			priority = 0
		}
		return initEntry{level: level, priority: priority, lost: written != "" && written != "AUTO", section: section, function: function}
	}
	var entries []initEntry
	for _, d := range devices {
		sub := "0"
		if d.node != nil {
			sub = fmt.Sprintf("%05d", d.node.ordinal)
		}
		e := newEntry(d.level, d.Priority, d.Written, sub, d.driver.name+"_init")
		if e.device = d; d.deferred() && !s.Layout42 {
			e.level, e.priority, e.section = len(names), 0, ".z_deferred_init"
		}
		entries = append(entries, e)
	}
	for _, call := range s.SysInits {
		level, err := s.levelNumber(call.Level)
		if err != nil {
			return nil, err
		}
		entries = append(entries, newEntry(level, call.Priority, call.Written, cmp.Or(call.Sub, "0"), call.Function))
	}
	slices.SortStableFunc(entries, func(a, b initEntry) int {
		return cmp.Or(cmp.Compare(a.level, b.level), cmp.Compare(a.priority, b.priority), cmp.Compare(a.section, b.section))
	})
	return entries, nil
}

func (l *linker) placeInitLevels(s *section) {
	entries := l.inits
	placeLevel := func(level int) {
		for ; len(entries) > 0 && entries[0].level == level; entries = entries[1:] {
			l.placeInitEntry(l.sectionFor(entries[0], s), entries[0])
		}
	}
	s.mark("__init_start")
	for level, name := range l.levels() {
		s.mark("__init_" + name + "_start")
		placeLevel(level)
	}
	s.mark("__init_end")
	if !l.Layout42 {
		s.mark("__deferred_init_list_start")
		placeLevel(len(l.levels()))
		s.mark("__deferred_init_list_end")
	}
}

// sectionFor gives a lost entry the section that a linker would.
func (l *linker) sectionFor(e initEntry, levels *section) *section {
	if !e.lost {
		return levels
	}
	name := "initlevel_error"
	if l.Orphans {
		name = e.section
	}
	if last := l.sections[len(l.sections)-1]; last.name == name {
		return last
	}
	return l.addSection(name, elf.SHF_ALLOC)
}

func (l *linker) placeInitEntry(s *section, e initEntry) {
	o := &object{name: "__init_" + e.function, input: e.section, source: "kernel/init.c", data: make([]byte, 2*l.word)}
	if e.device == nil || !l.Layout42 {
		o.point(0, l.functions[e.function])
	}
	if e.device != nil {
		o.name, o.source = "__init_"+e.device.symbol(), e.device.driver.source()
		o.point(l.word, l.devices[e.device])
	}
	s.place(o, l.word)
}
