// Package prose writes counts and lists as they stand in a sentence.
package prose

import (
	"fmt"
	"strings"

	"zpost/internal/text/convert"
)

// Count gives "1 device" or "2 devices", for a noun with a regular plural.
func Count[N int | uint64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// List joins items as "a, b and c", with that conjunction. It writes at most
// limit parts, which must be 2 or more: in a longer list the last counts the rest.
func List(items []string, conjunction string, limit int) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := min(len(items), limit) - 1
	end := items[last]
	if len(items) > limit {
		end = fmt.Sprintf("%d more", len(items)-last)
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + end
}

// Errors gives the message of each error.
func Errors(errs []error) []string { return convert.Each(errs, error.Error) }
