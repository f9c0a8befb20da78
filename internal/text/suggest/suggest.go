// Package suggest finds the names that a mistyped one may have meant.
package suggest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Longer names are no typing mistakes, and comparing them is slow.
const maxLength = 256

// Nearest returns up to limit of the candidates, the closest to name first.
// One that contains name counts as very close.
func Nearest(name string, candidates []string, limit int) []string {
	type scored struct {
		name            string
		rank, closeness int
	}
	fold := func(s string) string { return strings.ToLower(s[:min(len(s), maxLength)]) }
	name = fold(name)
	var all []scored
	for _, candidate := range slices.Compact(slices.Sorted(slices.Values(candidates))) {
		if candidate == "" {
			continue
		}
		distance := levenshtein.ComputeDistance(name, fold(candidate))
		rank := distance
		if strings.Contains(fold(candidate), name) {
			rank = min(rank, 2)
		}
		all = append(all, scored{candidate, rank, distance})
	}
	slices.SortStableFunc(all, func(a, b scored) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.closeness, b.closeness))
	})
	nearest := make([]string, min(limit, len(all)))
	for i := range nearest {
		nearest[i] = all[i].name
	}
	return nearest
}
