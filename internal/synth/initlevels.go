package synth

import (
	"cmp"
	"fmt"
	"slices"
)

// initEntry is a device's or a SYS_INIT's place in the boot sequence.
type initEntry struct {
	level    int // one past the last level for the deferred list
	priority int
	section  string
	function string
	device   *device
}

func initEntries(s Spec, devices []*device) ([]initEntry, error) {
	format := ".z_init_%s%d_%s_"
	if s.Layout42 {
		format = ".z_init_%s_P_%d_SUB_%s_"
	}
	names := levels()
	var entries []initEntry
	for _, d := range devices {
		sub := "0"
		if d.node != nil {
			sub = fmt.Sprintf("%05d", d.node.ordinal)
		}
		e := initEntry{d.level, d.Priority, fmt.Sprintf(format, names[d.level], d.Priority, sub), d.driver.name + "_init", d}
		if d.deferred() && !s.Layout42 {
			e.level, e.priority, e.section = len(names), 0, ".z_deferred_init"
		}
		entries = append(entries, e)
	}
	for _, call := range s.SysInits {
		level, err := levelNumber(call.Level)
		if err != nil {
			return nil, err
		}
		section := fmt.Sprintf(format, names[level], call.Priority, "0")
		entries = append(entries, initEntry{level, call.Priority, section, call.Function, nil})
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
			l.placeInitEntry(s, entries[0])
		}
	}
	s.mark("__init_start")
	for level, name := range levels() {
		s.mark("__init_" + name + "_start")
		placeLevel(level)
	}
	s.mark("__init_end")
	if !l.Layout42 {
		s.mark("__deferred_init_list_start")
		placeLevel(len(levels()))
		s.mark("__deferred_init_list_end")
	}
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
