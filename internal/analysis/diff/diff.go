// Package diff compares the devices and the boot sequences of two builds.
package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"zpost/internal/firmware"
	"zpost/internal/text/document"
)

// Kind says what was added, removed or changed.
type Kind string

// The kinds.
const (
	Device  Kind = "device"
	Service Kind = "sys_init"
)

// Field is what a change is about.
type Field string

// The fields.
const (
	Name         Field = "name"
	Class        Field = "class"
	Driver       Field = "driver"
	API          Field = "api"
	InitFunction Field = "init_function"
	Requires     Field = "requires"
	Level        Field = "level"
	Priority     Field = "priority"
	Deferred     Field = "deferred"
	Order        Field = "order"
	ConfigSize   Field = "config_size"
	DataSize     Field = "data_size"
)

func fields() []Field {
	return []Field{Name, Class, Driver, API, InitFunction, Requires, Level, Priority, Deferred, Order, ConfigSize, DataSize}
}

// Diff has the shape of schemas/diff.schema.json.
type Diff struct {
	Schema    int  `json:"schema"`
	Different bool `json:"different"`
	// MatchedBy is "node", or "name" if a build lacks its devicetree.
	MatchedBy string    `json:"matched_by"`
	Added     []Entry   `json:"added"`
	Removed   []Entry   `json:"removed"`
	Changed   []Changed `json:"changed"`
	// OldSize and NewSize are for orientation, and make no difference by themselves.
	OldSize Size `json:"old_size"`
	NewSize Size `json:"new_size"`
	// Unknown tells what could not be compared, and why.
	Unknown []string `json:"unknown"`
}

// Size is an image's bytes, counted as GNU size does.
type Size struct {
	Text uint64 `json:"text"`
	Data uint64 `json:"data"`
	BSS  uint64 `json:"bss"`
}

// Entry is something that only one build has.
type Entry struct {
	Kind Kind `json:"kind"`
	// ID is a node path, else a device's name or a SYS_INIT function.
	ID       string  `json:"id"`
	Class    *string `json:"class"`
	Driver   *string `json:"driver"`
	Level    *string `json:"level"`
	Priority *int    `json:"priority"`
}

// Changed is something that both builds have, but not alike.
type Changed struct {
	Kind    Kind     `json:"kind"`
	ID      string   `json:"id"`
	Changes []Change `json:"changes"`
}

// Change is one field's two values, nil for none. For Requires it is one
// dependency lost or gained, and for Order it is what starts just before.
type Change struct {
	Field Field   `json:"field"`
	Old   *string `json:"old"`
	New   *string `json:"new"`
}

// Of compares two builds. What either does not know is no difference.
func Of(oldBuild, newBuild *firmware.Build) (*Diff, error) {
	d := &Diff{Schema: document.Schema, MatchedBy: "node", Added: []Entry{}, Removed: []Entry{}, Changed: []Changed{}, Unknown: []string{}}
	builds := []*firmware.Build{oldBuild, newBuild}
	if err := sideBySide(builds, func(_ int, b *firmware.Build) error { _, err := b.Devices(); return err }); err != nil {
		return nil, err
	}
	both := d.findShared(builds)
	var snapshots [2]*snapshot
	if err := sideBySide(builds, func(i int, b *firmware.Build) (err error) {
		snapshots[i], err = take(b, both)
		return err
	}); err != nil {
		return nil, err
	}
	d.compare(snapshots[0], snapshots[1])
	for i, s := range snapshots {
		d.noteUnknown(builds[i].Path, s.unknown)
	}
	d.Unknown = slices.Compact(d.Unknown)
	return d, nil
}

func (d *Diff) findShared(builds []*firmware.Build) shared {
	both := shared{nodes: true, injected: true}
	injects := false
	for _, b := range builds {
		devices, _ := b.Devices() // the caller has loaded them
		if reason := b.WhyNoNodes(); reason != nil {
			both.nodes, d.MatchedBy = false, "name"
			d.Unknown = append(d.Unknown, fmt.Sprintf("%s: devices are matched by name: %s", b.Path, reason))
		}
		both.injected = both.injected && (len(devices) == 0 || devices[0].Deps.Size > 0)
		injects = injects || slices.ContainsFunc(devices, func(d firmware.Device) bool { return len(d.Injected) > 0 })
	}
	if injects && !both.injected {
		d.Unknown = append(d.Unknown, "injected dependencies are not compared, as only one build has CONFIG_DEVICE_DEPS")
	}
	return both
}

// sideBySide returns the first build's error if both fail, whichever is faster.
func sideBySide(builds []*firmware.Build, use func(int, *firmware.Build) error) error {
	var group errgroup.Group
	group.Go(func() error { return use(1, builds[1]) })
	return cmp.Or(use(0, builds[0]), group.Wait())
}

type identity struct {
	kind Kind
	key  string
}

func (d *Diff) compare(before, after *snapshot) {
	if before.unknown[Order] != "" || after.unknown[Order] != "" {
		for _, s := range []*snapshot{before, after} { // one side cannot list them
			s.subjects = slices.DeleteFunc(s.subjects, func(s *subject) bool { return s.kind == Service })
		}
	}
	unmatched := make(map[identity]*subject, len(before.subjects))
	for _, s := range before.subjects {
		unmatched[identity{s.kind, s.key}] = s
	}
	earlier := make(map[*subject]*subject, len(after.subjects))
	for _, s := range after.subjects {
		if old := unmatched[identity{s.kind, s.key}]; old != nil {
			earlier[s] = old
			delete(unmatched, identity{s.kind, s.key})
		}
	}
	moves := moves(before.booted, after.booted, earlier)
	for _, s := range after.subjects {
		if earlier[s] == nil {
			d.Added = append(d.Added, s.entry())
		} else if changes := changes(earlier[s], s, moves[s]); len(changes) > 0 {
			d.Changed = append(d.Changed, Changed{s.kind, s.key, changes})
		}
	}
	for _, s := range unmatched {
		d.Removed = append(d.Removed, s.entry())
	}
	byID := func(a, b Entry) int { return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.ID, b.ID)) }
	slices.SortFunc(d.Added, byID)
	slices.SortFunc(d.Removed, byID)
	slices.SortFunc(d.Changed, func(a, b Changed) int { return byID(Entry{Kind: a.Kind, ID: a.ID}, Entry{Kind: b.Kind, ID: b.ID}) })
	d.Different = len(d.Added)+len(d.Removed)+len(d.Changed) > 0
	d.OldSize, d.NewSize = before.size, after.size
}

func changes(before, after *subject, move *Change) (all []Change) {
	for _, field := range fields() {
		switch {
		case field == Requires && before.requires != nil && after.requires != nil:
			for _, key := range missing(before.requires, after.requires) {
				all = append(all, Change{Field: Requires, Old: &key})
			}
			for _, key := range missing(after.requires, before.requires) {
				all = append(all, Change{Field: Requires, New: &key})
			}
		case field == Order && move != nil:
			all = append(all, *move)
		case differs(field, before, after):
			all = append(all, Change{field, document.OrNull(before.facts[field].text), document.OrNull(after.facts[field].text)})
		}
	}
	return all
}

func differs(field Field, before, after *subject) bool {
	a, b := before.facts[field], after.facts[field]
	if field == Driver && sameFile(a.text, b.text) {
		return false
	}
	return a.known && b.known && a.text != b.text
}

// sameFile compares a file's name and, where both have one, its directory's, as
// two builds often come from two checkouts.
func sameFile(a, b string) bool {
	first, second := strings.Split(a, "/"), strings.Split(b, "/")
	n := min(len(first), len(second), 2)
	return slices.Equal(first[len(first)-n:], second[len(second)-n:])
}

// missing lists the keys that the sorted others lack.
func missing(keys, others []string) []string {
	return slices.DeleteFunc(slices.Clone(keys), func(key string) bool {
		_, found := slices.BinarySearch(others, key)
		return found
	})
}

func (s *subject) entry() Entry {
	e := Entry{
		Kind: s.kind, ID: s.key, Class: document.OrNull(s.facts[Class].text),
		Driver: document.OrNull(s.facts[Driver].text), Level: document.OrNull(s.facts[Level].text),
	}
	if s.facts[Priority].known {
		e.Priority = &s.priority
	}
	return e
}

// noteUnknown gives each reason once, with the fields that it hides.
func (d *Diff) noteUnknown(path string, unknown map[Field]string) {
	var reasons []string
	hidden := map[string][]string{}
	for _, field := range fields() {
		if reason := unknown[field]; reason != "" {
			if hidden[reason] == nil {
				reasons = append(reasons, reason)
			}
			hidden[reason] = append(hidden[reason], field.words())
		}
	}
	for _, reason := range reasons {
		d.Unknown = append(d.Unknown, fmt.Sprintf("%s: cannot compare %s: %s", path, strings.Join(hidden[reason], ", "), reason))
	}
}

func (f Field) words() string { return strings.ReplaceAll(string(f), "_", " ") }
