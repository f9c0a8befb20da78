package diff

import (
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestLongestRise(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfNDistinct(rapid.IntRange(0, 20), 0, 9, rapid.ID).Draw(t, "values")
		chosen := func(keep func(int) bool) (subset []int) {
			for i, value := range values {
				if keep(i) {
					subset = append(subset, value)
				}
			}
			return subset
		}
		longest := 0
		for mask := range uint(1) << len(values) {
			if slices.IsSorted(chosen(func(i int) bool { return mask>>i&1 != 0 })) {
				longest = max(longest, bits.OnesCount(mask))
			}
		}
		marks := longestRise(values)
		if rise := chosen(func(i int) bool { return marks[i] }); !slices.IsSorted(rise) || len(rise) != longest {
			t.Fatalf("got %v, want a rise of %d", rise, longest)
		}
	})
}

func TestSameFile(t *testing.T) {
	for other, want := range map[string]bool{
		"old/zephyr/drivers/i2c/acme.c": true, "acme.c": true, "zephyr/drivers/spi/acme.c": false, "zephyr/drivers/i2c/acme2.c": false,
	} {
		if got := sameFile("zephyr/drivers/i2c/acme.c", other); got != want {
			t.Errorf("%s: got %v", other, got)
		}
	}
}
