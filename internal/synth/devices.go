package synth

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// device is a Device with its references resolved and its lists computed.
type device struct {
	Device
	node     *node
	driver   *driver
	line     int // in the driver's source file
	level    int
	handle   int
	ordinals []int // injected, as the first pass holds them

	requires, injected, supports []int
}

// driver is one source file: an init function and at most one API table.
type driver struct {
	name      string
	class     string
	api       string
	misplaced bool
	inBSS     bool
	devices   []*device
}

func (d *driver) source() string { return "drivers/" + d.name + ".c" }

func (s Spec) levels() []string {
	if s.Levels != nil {
		return s.Levels
	}
	return []string{"EARLY", "PRE_KERNEL_1", "PRE_KERNEL_2", "POST_KERNEL", "APPLICATION", "SMP"}
}

func (s Spec) levelNumber(name string) (int, error) {
	if i := slices.Index(s.levels(), cmp.Or(name, "POST_KERNEL")); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("unknown init level %q", name)
}

func (d *device) id() string {
	if d.node == nil {
		return d.ID
	}
	return "dts_ord_" + strconv.Itoa(d.node.ordinal)
}

func (d *device) symbol() string { return "__device_" + d.id() }

func (d *device) name() string {
	if d.node == nil {
		return cmp.Or(d.Name, d.ID)
	}
	return cmp.Or(d.Name, d.node.name)
}

func (d *device) deferred() bool { return d.node != nil && d.node.Deferred }

func (d *device) inputSection() string {
	return fmt.Sprintf("._device.static.%d_%d_", d.level, d.Priority)
}

func (s Spec) newDevice(t *tree, described Device) (*device, error) {
	d := &device{Device: described}
	var err error
	if d.level, err = s.levelNumber(d.Level); err != nil {
		return nil, err
	}
	if d.Node != "" {
		if d.node, err = t.find(d.Node); err != nil {
			return nil, err
		}
		if d.node.device != nil {
			return nil, fmt.Errorf("%s has two devices", d.node.Path)
		}
		d.node.device = d
	}
	for _, ref := range d.Injected {
		ordinal, err := strconv.Atoi(ref)
		if err != nil {
			target, err := t.find(ref)
			if err != nil {
				return nil, err
			}
			ordinal = target.ordinal
		}
		d.ordinals = append(d.ordinals, ordinal)
	}
	return d, nil
}

// assignDrivers gives devices that share an API table one driver.
func assignDrivers(devices []*device) []*driver {
	var drivers []*driver
	byAPI := map[string]*driver{}
	for _, d := range devices {
		api := ""
		switch {
		case d.Class != "" && d.Misplaced:
			api = cmp.Or(d.API, "stray_"+d.Class+"_api")
		case d.Class != "":
			api = cmp.Or(d.API, "acme_"+d.Class+"_api")
		}
		if byAPI[api] == nil {
			byAPI[api] = &driver{name: driverName(api), class: d.Class, api: api, misplaced: d.Misplaced, inBSS: d.InBSS}
			drivers = append(drivers, byAPI[api])
		}
		d.driver = byAPI[api]
		d.driver.devices = append(d.driver.devices, d)
		d.line = firstDeviceLine + len(d.driver.devices) - 1
	}
	return drivers
}

// sortAsLinked groups by the priority's digit count, then by section name.
func sortAsLinked(devices []*device) {
	slices.SortStableFunc(devices, func(a, b *device) int {
		return cmp.Or(
			cmp.Compare(len(strconv.Itoa(a.Priority)), len(strconv.Itoa(b.Priority))),
			cmp.Compare(a.level, b.level),
			cmp.Compare(a.Priority, b.Priority))
	})
}

// moveToFront returns the devices with those that refs name in the lead.
func moveToFront(t *tree, devices []*device, refs []string) ([]*device, error) {
	var front []*device
	rest := slices.Clone(devices)
	for _, ref := range refs {
		i := slices.IndexFunc(rest, func(d *device) bool {
			return d.ID == ref || d.node != nil && d.node == t.byRef[ref]
		})
		if i < 0 {
			return nil, fmt.Errorf("order: no device %q", ref)
		}
		front = append(front, rest[i])
		rest = slices.Delete(rest, i, i+1)
	}
	return append(front, rest...), nil
}

// computeHandles is the reference for the handle algorithm, kept plain on
// purpose: one fresh walk for each device and direction.
func computeHandles(devices []*device) {
	byOrdinal := map[int]*device{}
	for i, d := range devices {
		d.handle = i + 1
		if d.node != nil {
			byOrdinal[d.node.ordinal] = d
		}
	}
	for _, d := range devices {
		if d.node == nil {
			continue
		}
		d.requires = nearestDevices(d.node, func(n *node) []*node { return n.dependsOn })
		d.supports = append(d.supports, nearestDevices(d.node, func(n *node) []*node { return n.requiredBy })...)
		for _, ordinal := range d.ordinals {
			if target := byOrdinal[ordinal]; target != nil {
				d.injected = append(d.injected, target.handle)
				target.supports = append(target.supports, d.handle)
			}
		}
	}
	for _, d := range devices {
		for _, list := range []*[]int{&d.requires, &d.injected, &d.supports} {
			slices.Sort(*list)
			*list = slices.Compact(*list)
		}
	}
}

func nearestDevices(start *node, edges func(*node) []*node) []int {
	var handles []int
	seen := map[*node]bool{}
	for queue := slices.Clone(edges(start)); len(queue) > 0; queue = queue[1:] {
		switch n := queue[0]; {
		case seen[n]:
		case n.device != nil:
			handles = append(handles, n.device.handle)
		case n.parent != nil:
			queue = append(queue, edges(n)...)
		}
		seen[queue[0]] = true
	}
	return handles
}

func (d *device) firstPassArray() []int16 {
	if d.node == nil {
		return joinGroups([]int{0}, d.ordinals, nil)
	}
	own := append([]int{d.node.ordinal}, sortedOrdinals(d.node.dependsOn)...)
	return joinGroups(own, d.ordinals, sortedOrdinals(d.node.requiredBy))
}

func (d *device) finalArray(spare int) []int16 {
	if d.Final != nil {
		return d.Final
	}
	array := joinGroups(d.requires, d.injected, d.supports)
	if d.PowerDomain {
		array = append(array, make([]int16, spare)...)
	}
	return append(array, Ends)
}

func sortedOrdinals(nodes []*node) []int {
	ordinals := make([]int, len(nodes))
	for i, n := range nodes {
		ordinals[i] = n.ordinal
	}
	slices.Sort(ordinals)
	return ordinals
}

// joinGroups truncates values past 16 bits, as a C compiler would.
func joinGroups(groups ...[]int) []int16 {
	var array []int16
	for i, group := range groups {
		if i > 0 {
			array = append(array, Sep)
		}
		for _, value := range group {
			array = append(array, int16(value))
		}
	}
	return array
}
