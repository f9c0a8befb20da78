package escape

import "testing"

func TestRST(t *testing.T) {
	for text, want := range map[string]string{
		"pin_configure, on":      "pin_configure, on",
		"*bold* `x`_ |sub| ref_": `\ \*bold\* \` + "`x\\`" + `\_ \|sub\| ref\_`,
		".. raw:: html":          `\ .. raw\:\: html`,
		"1. one":                 `\ 1. one`,
		"http://x uart@0":        `http\://x uart\@0`,
		"a\n.. include":          `\ a\\x0a.. include`,
	} {
		if got := RST(text); got != want {
			t.Errorf("RST(%q) = %s, want %s", text, got, want)
		}
	}
}
