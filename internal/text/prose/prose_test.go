package prose

import (
	"strings"
	"testing"
)

func TestCount(t *testing.T) {
	for n, want := range []string{"0 devices", "1 device", "2 devices"} {
		if got := Count(n, "device"); got != want {
			t.Errorf("Count(%d) = %q, want %q", n, got, want)
		}
	}
}

func TestList(t *testing.T) {
	for items, want := range map[string]string{
		"":        "",
		"a":       "a",
		"a b":     "a or b",
		"a b c":   "a, b or c",
		"a b c d": "a, b or 2 more",
	} {
		if got := List(strings.Fields(items), "or", 3); got != want {
			t.Errorf("List(%q) = %q, want %q", items, got, want)
		}
	}
}
