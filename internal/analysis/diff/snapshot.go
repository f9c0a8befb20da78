package diff

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"zpost/elfparse"
	"zpost/internal/analysis/boot"
	"zpost/internal/analysis/drivers"
	"zpost/internal/dt"
	"zpost/internal/firmware"
)

// The reasons why a build cannot tell a field.
var (
	errNoAPIType  = errors.New("it has no debug information for some API structs")
	errNoSource   = errors.New("it has no debug information for some devices")
	errNoSize     = errors.New("some config or data pointers lead to no sized object")
	errNoInjected = errors.New("injected dependencies are not compared, as only one build has CONFIG_DEVICE_DEPS")
	errNoLists    = errors.New("it has neither its devicetree nor CONFIG_DEVICE_DEPS")
)

// fact is a value that a build may not know. Known and empty means none.
type fact struct {
	text  string
	known bool
}

// subject is a device or a SYS_INIT entry, in terms that no rebuild shifts.
type subject struct {
	Identity
	facts map[Field]fact
	// requires holds keys. It is nil if it is unknown.
	requires []string
	// operations has those whose state is known.
	operations []drivers.Operation
	node       *dt.Node
	// position is the place in the boot sequence, or -1 outside it.
	position int
	priority int // if facts know it
}

// snapshot is what one build says.
type snapshot struct {
	subjects []*subject // the devices in handle order, then the SYS_INIT entries
	booted   []*subject // in boot order
	size     Size
	// unknown has the reason for each field that some subject lacks.
	unknown map[Field]error
}

// shared is what both builds can tell, and so what both are described by.
type shared struct {
	nodes      bool        // else devices go by their names
	injected   bool        // only stored arrays hold injected dependencies
	stubs      bool        // else a stub passes for implemented
	properties *properties // nil without nodes
}

func take(b *firmware.Build, both shared) (*snapshot, error) {
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	made, err := drivers.Of(b)
	if err != nil {
		return nil, err
	}
	s := &snapshot{unknown: map[Field]error{}}
	used := map[string]int{}
	for i := range devices {
		d := &devices[i]
		key := d.Key()
		if !both.nodes {
			key = (&firmware.Device{Device: d.Device}).Key()
		}
		added := s.add(Device, key, used)
		added.node = d.Node
		s.describe(added.facts, d, made[i])
	}
	s.addOperations(b, devices)
	s.addDependencies(devices, both.injected)
	s.addBoot(b)
	img, _ := b.Image() // loaded above
	s.size = sizeOf(img)
	return s, nil
}

// add numbers the keys that repeat, so that namesakes pair up in order.
func (s *snapshot) add(kind Kind, key string, used map[string]int) *subject {
	if used[key]++; used[key] > 1 {
		key += " #" + strconv.Itoa(used[key])
	}
	added := &subject{Identity: Identity{kind, key}, facts: map[Field]fact{}, position: -1}
	s.subjects = append(s.subjects, added)
	return added
}

func (s *snapshot) lack(reason error, fields ...Field) {
	for _, field := range fields {
		s.unknown[field] = cmp.Or(s.unknown[field], reason)
	}
}

func (s *snapshot) describe(facts map[Field]fact, d *firmware.Device, made drivers.Driver) {
	api, file := d.APIStruct(), d.Definition().Place.File
	facts[Name], facts[API] = fact{d.Name, true}, fact{firmware.SourceName(api.Symbol), api.Addr == 0 || api.Symbol.Name != ""}
	if facts[Class] = (fact{api.Class, !d.ClassUnknown()}); d.ClassUnknown() {
		s.lack(errNoAPIType, Class)
	}
	if facts[Driver] = (fact{file, file != ""}); file == "" {
		s.lack(errNoSource, Driver)
	}
	facts[ConfigSize], facts[DataSize] = objectSize(made.Config), objectSize(made.Data)
	if !facts[ConfigSize].known || !facts[DataSize].known {
		s.lack(errNoSize, ConfigSize, DataSize)
	}
}

// objectSize counts what lies outside the image, such as registers, as nothing.
func objectSize(object *drivers.Object) fact {
	if object == nil || object.Section == nil {
		return fact{"0", true}
	}
	return fact{strconv.FormatUint(object.Size, 10), object.SizeKnown}
}

func (s *snapshot) addDependencies(devices []firmware.Device, injected bool) {
	for i, d := range devices {
		if !d.ListsKnown {
			s.lack(errNoLists, Requires)
			return
		}
		if !injected {
			d.Injected = nil
		}
		keys := []string{}
		for _, handle := range d.Needs() {
			if handle != d.Handle {
				keys = append(keys, s.subjects[handle-1].ID)
			}
		}
		slices.Sort(keys)
		s.subjects[i].requires = slices.Compact(keys)
	}
}

func (s *snapshot) addBoot(b *firmware.Build) {
	sequence, err := boot.Of(b)
	if err != nil {
		s.lack(err, InitFunction, Level, Priority, Deferred, Order)
		return
	}
	used := map[string]int{}
	for i := range sequence.Steps {
		step := &sequence.Steps[i]
		var started *subject
		switch {
		case step.Owner == nil:
			started = s.add(Service, cmp.Or(sequence.FunctionName(step), step.Symbol.Name), used)
		case step.Owner.Handle > 0:
			started = s.subjects[step.Owner.Handle-1]
			started.facts[InitFunction] = fact{sequence.FunctionName(step), true}
			started.facts[Deferred] = fact{strconv.FormatBool(step.Deferred), true}
		default:
			continue // a mutable device, which no command lists
		}
		priority, known := sequence.Priority(step)
		started.priority = priority
		started.facts[Level], started.facts[Priority] = fact{step.Level, step.Level != ""}, fact{strconv.Itoa(priority), known}
		if why := sequence.WhyNoPriorities(); why != nil {
			s.lack(why, Priority)
		}
		if !step.Deferred && started.position < 0 {
			started.position, s.booted = len(s.booted), append(s.booted, started)
		}
	}
}

// sizeOf adds up the sections as GNU size does.
func sizeOf(img *elfparse.Image) (size Size) {
	for _, section := range img.Sections() {
		switch {
		case section.Executable || !section.Writable:
			size.Text += section.Size
		case section.NoBits:
			size.BSS += section.Size
		default:
			size.Data += section.Size
		}
	}
	return size
}
