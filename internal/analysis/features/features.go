// Package features is the result of "zpost features": by class, the drivers of
// a build and the operations that each of them implements.
package features

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"zpost/apisections"
	"zpost/elfparse"
	"zpost/internal/analysis/drivers"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
)

// List has the shape of schemas/features.schema.json.
type List struct {
	Schema  int     `json:"schema"`
	Classes []Class `json:"classes"`
	// Unknown gives the reason for each kind of value that is null for want of input.
	Unknown []string `json:"unknown"`
}

// Class is the drivers of one API class. Two with a nil Name come last: the
// devices that have no class, and then those whose class is Unknown.
type Class struct {
	Name          *string  `json:"class"`
	Unknown       bool     `json:"class_unknown"`
	ParentClasses []string `json:"parent_classes"`
	Drivers       []Driver `json:"drivers"`
}

// Driver is the devices that one source file defines with the same operations.
type Driver struct {
	Source      *string  `json:"source"`
	Devices     []Device `json:"devices"`
	Compatibles []string `json:"compatibles"`
	// Kconfig is the option that builds the driver, and Selects the capability
	// symbols that it turns on. Selects is nil if both are unknown.
	Kconfig    *string             `json:"kconfig"`
	Selects    []string            `json:"selects"`
	Operations []drivers.Operation `json:"operations"`

	compiled string
}

// Device is one device of a driver.
type Device struct {
	Handle int     `json:"handle"`
	Name   string  `json:"name"`
	Label  *string `json:"label"`
	Node   *string `json:"node"`
	API    *string `json:"api"`

	title string
}

// Of lists the features of a build. A zephyrBase that is not "" names the tree
// to read Kconfig from in place of the build's own.
func Of(b *firmware.Build) (*List, error) {
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	l := &List{Schema: document.Schema, Classes: []Class{}, Unknown: []string{}}
	if len(devices) == 0 {
		return l, nil
	}
	if err := l.group(b, devices); err != nil {
		return nil, err
	}
	if err := l.addKconfig(b); err != nil {
		l.Unknown = append(l.Unknown, "Kconfig symbols are unknown: "+err.Error())
	}
	if reason := b.WhyNoNodes(); reason != nil {
		l.Unknown = append(l.Unknown, "compatibles are unknown: "+reason.Error())
	}
	return l, nil
}

// operationSet is the operations of one API struct, and a text that is equal
// for structs that hold the same functions.
type operationSet struct {
	operations []drivers.Operation
	signature  string
}

func (l *List) group(b *firmware.Build, devices []firmware.Device) error {
	apis, err := b.APIs()
	if err != nil {
		return err
	}
	drivers, err := drivers.Of(b)
	if err != nil {
		return err
	}
	sets := l.readOperations(b, devices, apis)
	type driverKey struct{ class, source, signature string }
	classIndex, driverIndex := map[string]int{}, map[driverKey]int{}
	for i := range devices {
		api, source := &apis[i], drivers[i].Source.File
		empty := Class{Name: document.OrNull(api.Class), Unknown: api.Class == "" && api.TypeErr != nil, ParentClasses: document.List(api.Parents)}
		key := driverKey{empty.sortKey(), source, sets[api.Addr].signature}
		if _, seen := classIndex[key.class]; !seen {
			classIndex[key.class], l.Classes = len(l.Classes), append(l.Classes, empty)
		}
		class := &l.Classes[classIndex[key.class]]
		if _, seen := driverIndex[key]; !seen {
			driverIndex[key] = len(class.Drivers)
			class.Drivers = append(class.Drivers, Driver{
				Source: document.OrNull(source), Operations: sets[api.Addr].operations, compiled: drivers[i].Compiled,
			})
		}
		class.Drivers[driverIndex[key]].add(&devices[i], api)
	}
	l.nameByLabels()
	l.sort()
	return nil
}

func (l *List) readOperations(b *firmware.Build, devices []firmware.Device, apis []apisections.API) map[uint64]operationSet {
	img, _ := b.Image() // the APIs come from it
	sets := map[uint64]operationSet{}
	for i, api := range apis {
		if _, seen := sets[api.Addr]; seen {
			continue
		}
		operations, err := drivers.Operations(b, api)
		if err != nil {
			if sets[api.Addr] = (operationSet{signature: fmt.Sprint(api.Addr)}); len(l.Unknown) == 0 {
				l.Unknown = append(l.Unknown, fmt.Sprintf("some operations are unknown, such as those of %s: %s", devices[i].Title(), b.Reason(err)))
			}
			continue
		}
		var signature strings.Builder
		for _, o := range operations {
			fmt.Fprintf(&signature, "%s=%x ", o.Name, o.Addr)
		}
		sets[api.Addr] = operationSet{operations, signature.String()}
	}
	if reason := drivers.WhyNoStubs(img); reason != "" {
		l.Unknown = append(l.Unknown, reason)
	}
	return sets
}

func (d *Driver) add(device *firmware.Device, api *apisections.API) {
	added := Device{Handle: device.Handle, Name: device.Name, API: document.OrNull(api.Symbol.Name), title: device.Title()}
	switch node := device.Node; {
	case node != nil:
		added.Node, d.Compatibles = &node.Path, document.List(d.Compatibles)
		if len(node.Labels) > 0 {
			added.Label = &node.Labels[0]
		}
		compatible := node.BindingCompatible()
		if compatible == "" && len(node.Compatibles) > 0 {
			compatible = node.Compatibles[0]
		}
		if compatible != "" && !slices.Contains(d.Compatibles, compatible) {
			d.Compatibles = append(d.Compatibles, compatible)
		}
	case device.Ordinal == elfparse.NoOrdinal && device.NodeID == "":
		d.Compatibles = document.List(d.Compatibles) // it is known to have no node
	}
	d.Devices = append(d.Devices, added)
}

// nameByLabels titles each device by its node label, and adds its name where
// several devices share the node.
func (l *List) nameByLabels() {
	byLabel := map[string][]*Device{}
	for _, class := range l.Classes {
		for _, d := range class.Drivers {
			for i, device := range d.Devices {
				if device.Label != nil {
					byLabel[*device.Label] = append(byLabel[*device.Label], &d.Devices[i])
				}
			}
		}
	}
	for label, devices := range byLabel {
		for _, device := range devices {
			if len(devices) > 1 {
				device.title = label + " (" + device.title + ")"
			} else {
				device.title = label
			}
		}
	}
}

// sort orders by names, so that a table in a board's docs outlasts a change of handles.
func (l *List) sort() {
	slices.SortFunc(l.Classes, func(a, b Class) int { return cmp.Compare(a.sortKey(), b.sortKey()) })
	for _, class := range l.Classes {
		for _, d := range class.Drivers {
			slices.Sort(d.Compatibles)
			slices.SortStableFunc(d.Devices, func(a, b Device) int { return cmp.Compare(a.Title(), b.Title()) })
		}
		slices.SortStableFunc(class.Drivers, func(a, b Driver) int {
			return cmp.Or(cmp.Compare(document.OrZero(a.Source), document.OrZero(b.Source)), cmp.Compare(a.Devices[0].Title(), b.Devices[0].Title()))
		})
	}
}

func (c Class) sortKey() string {
	if c.Unknown {
		return "\xff\xff"
	}
	return valueOr(c.Name, "\xff")
}

// Title is the name that a board's docs use: the node label, else the device's name.
func (d Device) Title() string { return d.title }

func valueOr(text *string, otherwise string) string {
	if text == nil {
		return otherwise
	}
	return *text
}
