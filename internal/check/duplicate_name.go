package check

import (
	"cmp"
	"fmt"

	"zpost/elfparse"
	"zpost/internal/firmware"
)

func duplicateName() Rule {
	return Rule{
		ID: "duplicate-name", Severity: Warning,
		Doc: "Devices that device_get_binding cannot tell apart",
		run: findDuplicateNames,
	}
}

func findDuplicateNames(b *firmware.Build) (findings []Finding, err error) {
	table, err := b.Table()
	if err != nil {
		return nil, err
	}
	named := make(map[string][]int, len(table.Entries))
	for _, e := range table.Entries {
		named[e.Name] = append(named[e.Name], e.Handle)
	}
	for _, e := range table.Entries {
		// An empty name is one that device_get_binding never matches.
		handles := named[e.Name]
		if e.Name == "" || len(handles) < 2 || handles[0] != e.Handle {
			continue
		}
		titles := make([]string, len(handles))
		for i, handle := range handles[:min(len(handles), maxListed)] {
			// Without a node, only the symbol tells one from another.
			d := &table.Entries[handle-1].Device
			if titles[i] = deviceTitle(b, d); titles[i] == d.Name {
				titles[i] = cmp.Or(sourceName(d.Symbol), fmt.Sprint("device ", handle))
			}
		}
		hidden := table.Entries[handles[1]-1]
		f := Finding{
			Subject:  e.Name,
			Devices:  handles,
			Problem:  fmt.Sprintf("%d devices are named %q: %s", len(handles), e.Name, listed(titles)),
			Effect:   "device_get_binding and the shell find only the first",
			Fix:      "give each node a label property of its own, which becomes the device's name",
			Location: definedAt(b, hidden.Symbol.Addr),
		}
		if hidden.Ordinal == elfparse.NoOrdinal && hidden.NodeID == "" {
			f.Fix = fmt.Sprintf("change the name in the DEVICE_DEFINE that makes %s", sourceName(hidden.Symbol))
		}
		findings = append(findings, f)
	}
	return findings, nil
}
