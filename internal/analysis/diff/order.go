package diff

import "sort"

// moves finds the fewest subjects whose moving explains the new boot order. One
// with a new level or priority is left out, as that change already says it.
func moves(before, after []*subject, earlier map[*subject]*subject) map[*subject]*Change {
	var kept []*subject // in the new order
	var positions []int // theirs in the old
	isKept := map[*subject]bool{}
	for _, s := range after {
		if old := earlier[s]; old != nil && old.position >= 0 && !differs(Level, old, s) && !differs(Priority, old, s) {
			kept, positions, isKept[old] = append(kept, s), append(positions, old.position), true
		}
	}
	followed := map[*subject]string{}
	var last string
	for _, s := range before {
		if isKept[s] {
			followed[s], last = last, s.ID
		}
	}
	found := map[*subject]*Change{}
	for i, stays := range longestRise(positions) {
		if stays {
			continue
		}
		move := &Change{Field: Order, Old: followed[earlier[kept[i]]]}
		if i > 0 {
			move.New = kept[i-1].ID
		}
		found[kept[i]] = move
	}
	return found
}

// longestRise marks a longest increasing subsequence of values.
func longestRise(values []int) []bool {
	var ends []int // ends[n] is the index of the least value that ends a rise of n+1
	previous := make([]int, len(values))
	for i, value := range values {
		n := sort.Search(len(ends), func(n int) bool { return values[ends[n]] >= value })
		if previous[i] = -1; n > 0 {
			previous[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, i)
		}
		ends[n] = i
	}
	marks := make([]bool, len(values))
	if len(ends) > 0 {
		for i := ends[len(ends)-1]; i >= 0; i = previous[i] {
			marks[i] = true
		}
	}
	return marks
}
