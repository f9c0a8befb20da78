// Package kobjects finds the kernel objects of a user-mode build: the addresses
// that the kernel accepts from user threads, each with its type. It must find
// what Zephyr's gen_kobject_list.py finds, blind spots included.
package kobjects

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"zpost/elfparse"
	"zpost/internal/read/structtags"
)

// Rules are what changes from one tree's script to another's.
type Rules struct {
	// UserMemoryOK has a key for each struct that is a kernel object, and says
	// whether it may lie where user threads can write.
	UserMemoryOK    map[string]bool
	FollowsTypedefs bool // also those that come before the type they name
	PinnedMemory    bool // the pinned partitions count as user memory
}

// Table is the kernel objects of one image.
type Table struct {
	// Objects are those that the kernel will know, by address.
	Objects []Object
	// LeftOut are the others, by address; those without one come last.
	LeftOut []Object
	Counts  map[string]int // of Objects, by Type

	WordSize  int
	ByteOrder binary.ByteOrder
	layout
	img *elfparse.Image
}

// Find lists an image's kernel objects. The tags are the contents of the build's
// struct_tags.json files. Any part of the debug information that cannot be read
// is an error, as is an image without objects.
func Find(img *elfparse.Image, rules Rules, tags []structtags.Tags) (*Table, error) {
	if err := CheckImage(img); err != nil {
		return nil, err
	}
	v := newVocabulary(rules, tags)
	definitions, err := img.DefinitionsHolding(v.knows)
	if errors.Is(err, elfparse.ErrNoDWARF) {
		return nil, fmt.Errorf("%w, and kernel objects are found by their types; compile with -g and do not strip", err)
	}
	if err != nil {
		return nil, err
	}
	t := &Table{Counts: map[string]int{}, WordSize: img.WordSize(), ByteOrder: img.ByteOrder(), img: img}
	if err := t.fill(v, definitions); err != nil {
		return nil, fmt.Errorf("%s: %w", img.Path(), err)
	}
	return t, nil
}

func (t *Table) fill(v *vocabulary, definitions []elfparse.Definition) (err error) {
	if t.layout, err = readLayout(t.img, v.rules); err != nil {
		return err
	}
	x := expander{vocabulary: v, holders: map[*elfparse.Type]bool{}}
	for i := range definitions {
		if err := x.definition(&definitions[i]); err != nil {
			return err
		}
	}

	// An address that is described twice keeps its first place in the order,
	// which decides the indices, and takes its last description.
	visible := map[uint64]*Object{}
	var order []uint64
	for i := range x.objects {
		if o := &x.objects[i]; o.Reason == "" {
			if visible[o.Addr] == nil {
				order = append(order, o.Addr)
			}
			visible[o.Addr] = o
		}
	}
	for _, addr := range order {
		if err := t.admit(*visible[addr], v, visible); err != nil {
			return err
		}
	}
	t.addHidden(x.objects, v, visible)

	// Less 1, address 0 sorts last.
	byAddress := func(a, b Object) int { return cmp.Compare(a.Addr-1, b.Addr-1) }
	slices.SortFunc(t.Objects, byAddress)
	slices.SortStableFunc(t.LeftOut, byAddress)
	if len(t.Objects) == 0 {
		return errors.New("its debug information describes no kernel object; compile with -g, and without -flto")
	}
	return nil
}

// admit applies the rules that go by address, and numbers the object.
func (t *Table) admit(o Object, v *vocabulary, visible map[uint64]*Object) (err error) {
	r := v.roles[o.Struct]
	if r.api {
		return nil
	}
	o.Type = r.kernelType
	switch {
	case !r.userMemoryOK && (t.userMemory.contains(o.Addr) || t.pinnedUserMemory.contains(o.Addr)):
		o.Reason = ReasonUserMemory
	case o.Struct == StructStack && !t.userStacks.contains(o.Addr):
		o.Reason = ReasonKernelStack
	case o.Struct == structDevice:
		if o.Type, o.Reason, err = t.classify(o, visible); err != nil {
			return fmt.Errorf("device %s: %w", o.Name, err)
		}
	}
	if o.Reason != "" {
		t.LeftOut = append(t.LeftOut, o)
		return nil
	}
	o.Initialized = t.initialized.contains(o.Addr)
	o.Index = t.Counts[o.Type]
	t.Counts[o.Type]++
	t.Objects = append(t.Objects, o)
	return nil
}

// classify goes by the type of the variable that a device's API pointer leads
// to, as the script does, and not by the section that it lies in.
func (t *Table) classify(device Object, visible map[uint64]*Object) (string, Reason, error) {
	const apiWord = 2
	pointer, err := t.img.Pointer(device.Addr + uint64(apiWord*t.WordSize))
	switch {
	case err != nil && t.img.SectionAt(device.Addr) != nil:
		return "", "", err
	case pointer == 0:
		return "", ReasonNoAPI, nil
	case visible[pointer] == nil:
		return "", ReasonUnknownAPI, nil
	}
	kernelType, err := driverType(visible[pointer].Struct)
	return kernelType, "", err
}

// addHidden lists, once each, the objects that the script never gets to see.
func (t *Table) addHidden(all []Object, v *vocabulary, visible map[uint64]*Object) {
	type identity struct { // a header's inline function is described in many units
		addr     uint64
		name     string
		location elfparse.Location
	}
	listed := map[identity]bool{}
	for _, o := range all {
		r, seen := v.roles[o.Struct], visible[o.Addr]
		id := identity{o.Addr, o.Name, o.variable.Location}
		if o.Reason == "" || r.api || listed[id] || seen != nil && seen.Struct == o.Struct {
			continue
		}
		listed[id] = true
		o.Type = r.kernelType
		t.LeftOut = append(t.LeftOut, o)
	}
}
