package safefile

import (
	"fmt"
	"os"
)

// RefuseOverwrite returns an error if writing output would overwrite one of the inputs, under any of its names.
func RefuseOverwrite(output string, inputs ...string) error {
	for _, input := range inputs {
		if output != StandardOutput && sameRegularFile(output, input) {
			return fmt.Errorf("%s: it is an input, and would be overwritten; write to another file", output)
		}
	}
	return nil
}

func sameRegularFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}
