package safefile

import (
	"fmt"
	"os"
)

// Spare returns an error if writing output would overwrite one of the inputs, under any of its names.
func Spare(output string, inputs ...string) error {
	target, err := os.Stat(output)
	if err != nil || !target.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(target, info) {
			return fmt.Errorf("%s: it is an input, and would be overwritten; write to another file", output)
		}
	}
	return nil
}
