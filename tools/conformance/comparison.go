package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
)

// A comparison is one row of the table. It sets onBuild or onTree, which
// records items in the tally. Any error but errNotApplicable is a difference.
type comparison struct {
	name    string
	against reference
	onBuild func(*tally, *build) error
	onTree  func(*tally, *tree) error
}

type reference string

const (
	ownFiles reference = "the build's files"
	binutils reference = "binutils"
	scripts  reference = "the tree's scripts"
)

// errNotApplicable says that an input lacks the reference. What zpost answers must never decide that.
var errNotApplicable = errors.New("not applicable")

var comparisons []comparison

// register lets a comparison's file be all that it takes to add one.
func register(c comparison) comparison {
	comparisons = append(comparisons, c)
	return c
}

// facts holds a value for each item.
type facts map[string]string

// A tally is the result of one comparison on one input.
type tally struct {
	scratch     string // an empty directory
	agreeing    int
	differences []string
}

const absent = "(nothing)"

func (t *tally) equal(item, got, want string) {
	if got == want {
		t.agreeing++
		return
	}
	t.differences = append(t.differences, fmt.Sprintf("%s: zpost has %s, the reference %s", item, got, want))
}

// covers compares the items of want, where zpost knows more than the reference.
func (t *tally) covers(got, want facts) {
	for _, item := range slices.Sorted(maps.Keys(want)) {
		value, found := got[item]
		if !found {
			value = absent
		}
		t.equal(item, value, want[item])
	}
}

// same compares the items of both sides.
func (t *tally) same(got, want facts) {
	t.covers(got, want)
	for _, item := range slices.Sorted(maps.Keys(got)) {
		if _, found := want[item]; !found {
			t.equal(item, got[item], absent)
		}
	}
}

// A row sums up one comparison over all inputs.
type row struct {
	comparison
	inputs, notApplicable, agreeing int
	differences                     []string
}

func newRows() []*row {
	var rows []*row
	for _, c := range comparisons {
		rows = append(rows, &row{comparison: c})
	}
	slices.SortFunc(rows, func(a, b *row) int {
		return cmp.Or(cmp.Compare(a.against, b.against), cmp.Compare(a.name, b.name))
	})
	return rows
}

func (r *row) compareBuild(b *build) {
	if r.onBuild != nil {
		r.add(b.dir, func(t *tally) error { return r.onBuild(t, b) })
	}
}

func (r *row) compareTree(tr *tree) {
	if r.onTree != nil {
		r.add(tr.dir, func(t *tally) error { return r.onTree(t, tr) })
	}
}

func (r *row) add(input string, compare func(*tally) error) {
	var t tally
	var err error
	if t.scratch, err = os.MkdirTemp("", "conformance"); err == nil {
		err = compare(&t)
		_ = os.RemoveAll(t.scratch) // a leftover changes no result
	}
	if err != nil && !errors.Is(err, errNotApplicable) {
		t.differences = append(t.differences, err.Error())
	}
	if t.agreeing+len(t.differences) == 0 {
		r.notApplicable++
		return
	}
	r.inputs++
	r.agreeing += t.agreeing
	for _, difference := range t.differences {
		r.differences = append(r.differences, input+": "+difference)
	}
}
