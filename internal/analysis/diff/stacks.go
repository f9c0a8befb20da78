package diff

import (
	"maps"
	"slices"

	"zpost/internal/analysis/stackfit"
	"zpost/internal/firmware"
)

// StackChange is a stack that the two builds do not use alike. Old or New is nil if that build lacks it.
type StackChange struct {
	Name     string
	Old, New *StackUse
}

// StackUse is a stack's worst case in one build. Size is 0 if it is not known.
type StackUse struct {
	Size, Worst int
	Complete    bool
}

// compareStacks records a gap only if one build alone cannot tell. Two that
// cannot, as for a machine whose code is not read, have lost nothing.
func (d *Diff) compareStacks(builds []*firmware.Build) {
	var uses [2]map[string]*StackUse
	var failures [2]error
	if sideBySide(builds, func(i int, b *firmware.Build) error {
		uses[i], failures[i] = stackUses(b)
		return failures[i]
	}) != nil {
		for i, why := range failures {
			if failures[1-i] == nil && len(uses[1-i]) > 0 {
				d.Gaps = append(d.Gaps, Gap{Build: builds[i].Path, Fields: []Field{Stacks}, Why: why})
			}
		}
		return
	}
	d.Stacks = []StackChange{}
	either := maps.Clone(uses[0])
	maps.Copy(either, uses[1])
	for _, name := range slices.Sorted(maps.Keys(either)) {
		if before, after := uses[0][name], uses[1][name]; before == nil || after == nil || *before != *after {
			d.Stacks = append(d.Stacks, StackChange{name, before, after})
		}
	}
}

func stackUses(b *firmware.Build) (map[string]*StackUse, error) {
	fits, err := stackfit.Of(b)
	uses := map[string]*StackUse{}
	for _, fit := range fits {
		uses[fit.Name] = &StackUse{fit.Size, fit.Worst.Bytes, fit.Complete()}
	}
	return uses, err
}
