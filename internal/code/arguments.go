package code

import (
	"slices"

	"zpost/internal/code/isa"
)

// ArgumentRegisters lists where the first argument words are. The rest are on the stack.
func ArgumentRegisters(m *isa.Machine) []isa.Reg {
	if len(m.Private) == 0 {
		return m.Arguments
	}
	return slices.Concat(m.Arguments, m.Private)
}

// ArgumentWords gives the first argument word of each parameter, for integers
// and pointers of those sizes in bytes.
func ArgumentWords(m *isa.Machine, sizes []int) []int {
	words, next := make([]int, len(sizes)), 0
	for i, size := range sizes {
		count := max(1, (size+m.Word-1)/m.Word)
		if count == 2 && m.EvenPairs {
			next += next % 2
		}
		if words[i] = next; next >= len(m.Arguments) {
			words[i] += len(m.Private)
		}
		next += count
	}
	return words
}
