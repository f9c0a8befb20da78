// Package boot works out what a Zephyr image starts and in which order, finds
// the devices that start before one they need, and says what would cure that.
package boot

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"zpost/elfparse"
	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/read/linkmap"
	"zpost/internal/text/symbolname"
)

// Step is one call of the boot sequence.
type Step struct {
	elfparse.InitEntry
	// Owner is the device that the step starts, or nil for a SYS_INIT entry.
	Owner *firmware.Device

	index, level int // in Sequence.Steps and Sequence.Levels
}

// Sequence is the boot sequence of one image. It reads the link map, DWARF and
// the sources only when asked for what they alone hold.
type Sequence struct {
	Levels []string
	// Steps are in the order that they run. Zephyr 3.7 to 4.1 keep deferred
	// devices outside the levels, and those come last.
	Steps []Step

	build    *firmware.Build
	image    *elfparse.Image
	byHandle []*Step
	byNode   map[*dt.Node]*Step
	sources  sourceFiles
	places   func() ([]linkmap.Place, error)
	settings func() ([]Setting, error)
	exempt   func() []string
}

// Of reads the boot sequence of a build.
func Of(b *firmware.Build) (*Sequence, error) { return firmware.Once(b, readSequence) }

func readSequence(b *firmware.Build) (*Sequence, error) {
	go b.Devicetree() //nolint:errcheck // Devices gets the result; the two files load side by side.
	img, err := b.Image()
	if err != nil {
		return nil, err
	}
	entries, err := img.InitEntries()
	if err != nil {
		return nil, err
	}
	devices, err := b.Devices()
	if err != nil {
		return nil, err
	}
	levels, _ := img.InitLevels() // read with the entries
	s := &Sequence{
		Levels: levels, Steps: make([]Step, len(entries)), build: b, image: img, sources: sourceFiles{},
		byHandle: make([]*Step, len(devices)+1), byNode: make(map[*dt.Node]*Step, len(devices)),
	}
	s.places, s.settings = sync.OnceValues(s.readPlaces), sync.OnceValues(s.readSettings)
	s.exempt = sync.OnceValue(s.readExempt)
	owners := s.owners(devices)
	for i, entry := range entries {
		step := &s.Steps[i]
		*step = Step{InitEntry: entry, Owner: owners[entry.Device], index: i, level: slices.Index(levels, entry.Level)}
		if step.Owner == nil {
			continue
		}
		if step.Owner.Handle > 0 {
			s.byHandle[step.Owner.Handle] = step
		}
		if step.Owner.Node != nil {
			s.byNode[step.Owner.Node] = step
		}
	}
	return s, nil
}

// owners indexes the devices by address, with the mutable ones, which have no handle.
func (s *Sequence) owners(devices []firmware.Device) map[uint64]*firmware.Device {
	owners := make(map[uint64]*firmware.Device, len(devices))
	for i := range devices {
		owners[devices[i].Symbol.Addr] = &devices[i]
	}
	mutable, _ := s.image.MutableDevices() // read with the others
	tree, _ := s.build.MatchedDevicetree() // without it their nodes stay unknown
	for _, d := range mutable {
		owner := &firmware.Device{Device: d}
		if tree != nil {
			owner.Node = tree.ByOrdinal(d.Ordinal)
		}
		owners[d.Symbol.Addr] = owner
	}
	delete(owners, 0)
	return owners
}

// StepOf returns the step that starts the device with that handle, or nil.
func (s *Sequence) StepOf(handle int) *Step {
	if handle < 1 || handle >= len(s.byHandle) {
		return nil
	}
	return s.byHandle[handle]
}

// FunctionName names a step's function, or is "" if it has none.
func (s *Sequence) FunctionName(step *Step) string {
	if step.Function == 0 {
		return ""
	}
	if sym, found := s.image.SymbolAt(step.Function); found {
		return symbolname.Readable(elfparse.SourceName(sym.Name))
	}
	return fmt.Sprintf("%#x", step.Function)
}

// When gives the level and, if it is known, the priority: "POST_KERNEL 50".
func (s *Sequence) When(step *Step) string {
	if priority, known := s.Priority(step); known {
		return step.Level + " " + strconv.Itoa(priority)
	}
	return step.Level
}

// deferred also believes the node, as Zephyr's check does.
func (step *Step) deferred() bool {
	return step.Deferred || step.Owner != nil && step.Owner.Node != nil && step.Owner.Node.Deferred()
}

// title names a step's device by its node, which is the same in every build.
func (step *Step) title() string {
	switch {
	case step.Owner == nil:
		return cmp.Or(step.Symbol.Name, "an init entry")
	case step.Owner.Node != nil:
		return step.Owner.Node.Path
	}
	return step.Owner.Title()
}
