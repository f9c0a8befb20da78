// Package patching makes the result of `zpost patch`: a linked image with its
// final handle arrays, and an account of what changed.
package patching

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"zpost/devhandles"
	"zpost/internal/analysis/irqs"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// Result is a patched image.
type Result struct {
	Schema int `json:"schema"`
	// AlreadyFinal is set if the image held final handles, and so stays as it is.
	AlreadyFinal bool `json:"already_final"`
	// PlaceholderInterrupts is set if the image is a link that cannot run.
	PlaceholderInterrupts bool     `json:"placeholder_interrupts"`
	Changes               []Change `json:"changes"`

	// File is the whole new ELF file, and Mode the permissions of the old one.
	File     []byte      `json:"-"`
	Mode     fs.FileMode `json:"-"`
	Warnings []string    `json:"-"`
}

// Change is one rewritten array.
type Change struct {
	Handle *int    `json:"handle"` // null for a mutable device
	Name   string  `json:"name"`
	Symbol string  `json:"symbol"`
	Offset uint64  `json:"offset"`
	Old    []int16 `json:"old"`
	New    []int16 `json:"new"`
}

// SpareSlots returns the spare slots that the image's own configuration gives
// a power domain, which a Zephyr build would pass as a flag.
func SpareSlots(b *firmware.Build) (int, error) {
	img, err := b.Image()
	if err != nil {
		return 0, err
	}
	slots, _ := img.Config("CONFIG_PM_DEVICE_POWER_DOMAIN_DYNAMIC_NUM")
	return int(min(slots, math.MaxInt32)), nil
}

// Of patches a copy of the build's image in memory.
func Of(b *firmware.Build, options devhandles.Options) (*Result, error) {
	devices, err := b.Table()
	if err != nil {
		return nil, err
	}
	img, _ := b.Image() // Table has loaded it
	r := &Result{Schema: document.Schema, Changes: []Change{}, AlreadyFinal: isFinal(devices), PlaceholderInterrupts: irqs.HasPlaceholderTable(b)}
	if err := r.read(img.Path()); err != nil {
		return nil, err
	}
	if r.PlaceholderInterrupts {
		r.Warnings = append(r.Warnings, img.Path()+" has a placeholder interrupt table, so the patched image will not run: "+
			"it hangs at its first interrupt or sleep; patch a link that has the real table, or use `zpost gen deps`")
	}
	// Final arrays no longer say which node each device has, so working them
	// out again could only make them worse.
	if r.AlreadyFinal {
		return r, nil
	}
	handles, err := b.FirstLinkHandles(options)
	if err != nil {
		return nil, err
	}
	changes, err := handles.Patch(r.File)
	if err != nil {
		return nil, err
	}
	for _, c := range changes {
		r.Changes = append(r.Changes, Change{
			Handle: document.OrNull(c.Device.Handle), Name: c.Device.Name, Symbol: c.Device.Deps.Name, Offset: c.Offset, Old: c.Old, New: c.New,
		})
	}
	r.Warnings = append(r.Warnings, handles.Warnings...)
	return r, nil
}

func (r *Result) read(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	r.Mode = info.Mode().Perm()
	r.File, err = os.ReadFile(path)
	return err
}

func isFinal(t *devhandles.Table) bool {
	return len(t.Entries) > 0 && !slices.ContainsFunc(t.Entries, func(e devhandles.Entry) bool { return e.FirstPass || e.Deps.Size == 0 })
}

// Table lists the changes for people.
func (r *Result) Table() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "#", Right: true}, {Title: "Device"}, {Title: "Offset", Right: true},
		{Title: "Old (ordinals)", Wrap: true}, {Title: "New (handles)", Wrap: true},
	}}
	for _, c := range r.Changes {
		handle, name := "", c.Name
		if c.Handle != nil {
			handle = strconv.Itoa(*c.Handle)
		}
		if name == "" {
			name = c.Symbol
		}
		t.Add(handle, name, fmt.Sprintf("%#x", c.Offset), spell(c.Old), spell(c.New))
	}
	return t
}

// spell writes a separator as "|", and a run of terminators as one "end".
func spell(array []int16) string {
	var words []string
	for i, value := range array {
		switch value {
		case math.MinInt16:
			words = append(words, "|")
		case math.MaxInt16:
			if i == 0 || array[i-1] != value {
				words = append(words, "end")
			}
		default:
			words = append(words, strconv.Itoa(int(value)))
		}
	}
	return strings.Join(words, " ")
}
