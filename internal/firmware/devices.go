package firmware

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"zpost/devhandles"
	"zpost/elfparse"
	"zpost/internal/dt"
	"zpost/internal/text/suggest"
	"zpost/internal/text/symbolname"
)

// Device is a device with what the rest of the build says about it.
type Device struct {
	elfparse.Device
	// Node is nil for a device without one, and without a matching devicetree.
	Node *dt.Node
	// Lists holds valid handles in rising order, from the devicetree or else
	// from the stored arrays. Without either it is empty and ListsKnown is false.
	devhandles.Lists
	ListsKnown bool
	// Init is the device's init entry, or nil if it has none or the levels are unknown.
	Init *elfparse.InitEntry
}

// Title names the device to people: by its name, else its node, else its symbol.
func (d *Device) Title() string {
	if d.Name == "" && d.Node != nil {
		return d.Node.Path
	}
	return cmp.Or(d.Name, symbolname.Readable(d.Symbol.Name), "device "+strconv.Itoa(d.Handle))
}

// Devices lists the devices in handle order. With a stale devicetree it warns
// and gives what the image alone knows.
func (b *Build) Devices() ([]Device, error) {
	return b.devices.get(func() ([]Device, error) {
		tree, treeErr := b.MatchedDevicetree()
		table, err := b.Table()
		if err != nil {
			return nil, err
		}
		lists, err := b.dependencies(table, treeErr)
		if err != nil {
			return nil, err
		}
		devices := make([]Device, len(table.Entries))
		for i := range devices {
			devices[i].Device = table.Entries[i].Device
			if lists != nil {
				devices[i].Lists, devices[i].ListsKnown = lists[i], true
			}
		}
		if tree != nil {
			for i, node := range nodesOf(table, tree) {
				if node != nil {
					devices[i].Node, devices[i].Ordinal = node, node.Ordinal
				}
			}
		}
		return devices, b.joinInitEntries(devices)
	})
}

func (b *Build) dependencies(table *devhandles.Table, treeErr error) ([]devhandles.Lists, error) {
	var stale *StaleError
	switch {
	case treeErr == nil:
		result, err := b.Handles(devhandles.Options{})
		if err != nil {
			return nil, err
		}
		return result.Lists, nil
	case errors.As(treeErr, &stale):
		b.warn("%v (the devicetree is ignored here)", stale)
	case !errors.Is(treeErr, ErrNoDevicetree):
		return nil, treeErr
	}
	return b.storedLists(table)
}

func (b *Build) joinInitEntries(devices []Device) error {
	img, err := b.Image()
	if err != nil || len(devices) == 0 {
		return err
	}
	entries, err := img.InitEntries()
	if err != nil {
		b.warn("%v", err)
	}
	byDevice := make(map[uint64]*elfparse.InitEntry, len(entries))
	for i := range entries {
		byDevice[entries[i].Device] = &entries[i]
	}
	for i := range devices {
		devices[i].Init = byDevice[devices[i].Symbol.Addr]
	}
	return nil
}

// DeviceNames lists, for each device in handle order, the names that
// FindDevice knows it by, apart from its handle. The surest name comes first.
func (b *Build) DeviceNames() ([][]string, error) {
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	aliases := map[*dt.Node][]string{}
	if tree, _ := b.MatchedDevicetree(); tree != nil {
		for _, names := range []map[string]*dt.Node{tree.Aliases, tree.Chosen} {
			for alias, node := range names {
				aliases[node] = append(aliases[node], alias)
			}
		}
	}
	names := make([][]string, len(devices))
	for i, d := range devices {
		names[i] = []string{d.Name}
		if d.Node != nil {
			names[i] = append(append(append(names[i], d.Node.Path, d.Node.Name), d.Node.Labels...), aliases[d.Node]...)
		}
		names[i] = append(names[i], d.Symbol.Name, symbolname.Readable(d.Symbol.Name))
	}
	return names, nil
}

// FindDevice finds a device by its handle, name, node path, node label, alias
// or symbol. The error for an unknown one offers the nearest names.
func (b *Build) FindDevice(name string) (*Device, error) {
	names, err := b.DeviceNames()
	if err != nil {
		return nil, err
	}
	devices, _ := b.Devices() // DeviceNames has loaded them
	if handle, err := strconv.Atoi(name); err == nil && handle >= 1 && handle <= len(devices) {
		return &devices[handle-1], nil
	}
	var named, called []*Device
	var all []string
	for i := range devices {
		all = append(all, names[i]...)
		for n, candidate := range names[i] {
			if candidate == "" || candidate != strings.TrimPrefix(name, "&") && candidate != name {
				continue
			}
			if called = append(called, &devices[i]); n == 0 {
				named = append(named, &devices[i])
			}
			break
		}
	}
	if len(named) > 0 {
		called = named
	}
	switch len(called) {
	case 0:
		return nil, b.unknownDevice(name, all, len(devices))
	case 1:
		return called[0], nil
	}
	choices := make([]string, len(called))
	for i, d := range called {
		if choices[i] = strconv.Itoa(d.Handle); d.Node != nil {
			choices[i] += " (" + d.Node.Path + ")"
		}
	}
	return nil, fmt.Errorf("%s: %q names %d devices; use a handle or a node path: %s", b.Path, name, len(called), strings.Join(choices, ", "))
}

func (b *Build) unknownDevice(name string, known []string, count int) error {
	if tree, _ := b.MatchedDevicetree(); tree != nil {
		_, notNumber := strconv.Atoi(name)
		if node := tree.Find(name); node != nil && notNumber != nil {
			return fmt.Errorf("%s: the node %s has no device; to see why, run zpost explain %s %d", b.Path, node.Path, b.Path, node.Ordinal)
		}
	}
	if count == 0 {
		return fmt.Errorf("%s: no device is named %q; the image has no devices", b.Path, name)
	}
	if _, err := strconv.Atoi(name); err == nil {
		return fmt.Errorf("%s: no device has handle %s; handles run from 1 to %d", b.Path, name, count)
	}
	return fmt.Errorf("%s: no device is named %q; the nearest names are %s", b.Path, name, strings.Join(suggest.Nearest(name, known, 3), ", "))
}
