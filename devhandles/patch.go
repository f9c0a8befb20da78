package devhandles

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"zpost/elfparse"
)

// maxNamedOverflows keeps the error for arrays that do not fit readable.
const maxNamedOverflows = 10

// Change is one array that [Result.Patch] rewrote.
type Change struct {
	Device elfparse.Device
	// Offset is where the array lies in the file.
	Offset uint64
	// Old and New are equally long: New is filled up with the terminator.
	Old, New []int16
}

// Patch overwrites each first-pass array in file, the contents of the image's
// ELF file, with the final one, and returns the changes in handle order. No
// other byte changes, and on an error none at all.
func (r *Result) Patch(file []byte) ([]Change, error) {
	t := r.table
	if err := t.requireRewritable(); err != nil {
		return nil, err
	}
	changes, err := r.plan(slices.Concat(t.Entries, t.mutable), slices.Concat(r.Lists, r.mutable))
	if err != nil {
		return nil, err
	}
	if err := t.checkPlaces(changes, file); err != nil {
		return nil, err
	}
	for _, c := range changes {
		copy(file[c.Offset:], t.stored(c.New))
	}
	return changes, nil
}

func (r *Result) plan(entries []Entry, lists []Lists) ([]Change, error) {
	img := r.table.image
	changes := make([]Change, 0, len(entries))
	var overflows []string
	for i := range entries {
		e := &entries[i]
		values := r.array(e, lists[i])
		if len(values) > len(e.values) {
			overflows = append(overflows, fmt.Sprintf("%s needs %d entries (%d bytes) and its slot has %d (%d bytes)",
				r.title(e), len(values), 2*len(values), len(e.values), 2*len(e.values)))
			continue
		}
		offset, err := img.FileOffset(e.Deps.Addr, e.Deps.Size)
		if err != nil {
			return nil, err
		}
		changes = append(changes, Change{Device: e.Device, Offset: offset, Old: slices.Clone(e.values), New: pad(values, len(e.values))})
	}
	if more := len(overflows) - maxNamedOverflows; more > 0 {
		overflows = append(overflows[:maxNamedOverflows], fmt.Sprintf("%d more do not fit", more))
	}
	if len(overflows) > 0 {
		return nil, fmt.Errorf("%s: %s; an array cannot move or grow in a linked image, so run `zpost gen deps` and link again",
			img.Path(), strings.Join(overflows, "; "))
	}
	return changes, nil
}

// checkPlaces makes sure that each change lands on its own array and no other.
func (t *Table) checkPlaces(changes []Change, file []byte) error {
	byOffset := slices.Clone(changes)
	slices.SortStableFunc(byOffset, func(a, b Change) int { return cmp.Compare(a.Offset, b.Offset) })
	for i, c := range byOffset {
		if c.Offset > uint64(len(file)) || !bytes.HasPrefix(file[c.Offset:], t.stored(c.Old)) {
			return fmt.Errorf("%s: the file changed while it was being read; patch it again once the link has finished", t.image.Path())
		}
		if i == 0 {
			continue
		}
		// File-local devices of one name share one weak array, which is fine while they agree.
		before := byOffset[i-1]
		agree := before.Offset == c.Offset && slices.Equal(before.New, c.New)
		if !agree && before.Offset+2*uint64(len(before.New)) > c.Offset {
			return fmt.Errorf("%s: %s and %s share the array %s but need different contents; rename one of them",
				t.image.Path(), before.Device.Symbol.Name, c.Device.Symbol.Name, c.Device.Deps.Name)
		}
	}
	return nil
}

// stored returns values in the image's byte order.
func (t *Table) stored(values []int16) []byte {
	data := make([]byte, 2*len(values))
	for i, value := range values {
		t.image.ByteOrder().PutUint16(data[2*i:], uint16(value))
	}
	return data
}
