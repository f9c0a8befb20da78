// Package suggest finds the names that a mistyped one may have meant.
package suggest

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Longer names are no typing mistakes, and comparing them is slow.
const maxLength = 256

// A shorter part is in too many names.
const minPart = 3

// Nearest returns up to limit of the candidates that are near name, the closest
// first, and so often none. One that contains name counts as very close.
func Nearest(name string, candidates []string, limit int) []string {
	type scored struct {
		name            string
		rank, closeness int
	}
	name = fold(name)
	var all []scored
	for _, candidate := range slices.Compact(slices.Sorted(slices.Values(candidates))) {
		folded := fold(candidate)
		switch distance := levenshtein.ComputeDistance(name, folded); {
		case candidate == "":
		case len(name) >= minPart && strings.Contains(folded, name):
			all = append(all, scored{candidate, min(distance, 2), distance})
		case distance <= allowedSlips(name, folded), isSwapOf(name, folded), isFirstWordOf(name, folded):
			all = append(all, scored{candidate, distance, distance})
		}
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

// fold drops the differences that macros drop: case, and the kind of separator.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("-@,.", r) {
			return '_'
		}
		return unicode.ToLower(r)
	}, name[:min(len(name), maxLength)])
}

// allowedSlips is one wrong letter in about four, and three at most.
func allowedSlips(a, b string) int { return min((max(len(a), len(b))+2)/4, 3) }

// isSwapOf reports whether the two differ only in the order of two neighbours.
func isSwapOf(a, b string) bool {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}

// isFirstWordOf reports whether name is word with a suffix, as "gpio_driver_api" is of "gpio".
func isFirstWordOf(name, word string) bool {
	rest, found := strings.CutPrefix(name, word)
	return found && len(word) >= minPart && strings.HasPrefix(rest, "_")
}

// Clause gives "; LEAD a, b" to add to a complaint about name, or "" if no candidate is near it.
func Clause(lead, name string, candidates []string, limit int) string {
	nearest := Nearest(name, candidates, limit)
	if len(nearest) == 0 {
		return ""
	}
	return "; " + lead + " " + strings.Join(nearest, ", ")
}
