package synth

import (
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// Command is the testscript command "synth SPECFILE DIR". It also sets
// $ORD_label to the ordinal of each labelled node.
func Command(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: synth SPECFILE DIR")
	}
	b, err := generate(ts.ReadFile(args[0]), ts.MkAbs(args[1]))
	if err != nil {
		ts.Fatalf("%s: %v", args[0], err)
	}
	for ref, ordinal := range b.Ordinals {
		if !strings.HasPrefix(ref, "/") {
			ts.Setenv("ORD_"+ref, strconv.Itoa(ordinal))
		}
	}
}

// Dir generates the build that text describes into a temporary directory.
func Dir(tb testing.TB, text string) (string, *Build) {
	tb.Helper()
	dir := tb.TempDir()
	b, err := generate(text, dir)
	if err != nil {
		tb.Fatalf("synth: %v", err)
	}
	return dir, b
}

func generate(text, dir string) (*Build, error) {
	spec, err := Parse(text)
	if err != nil {
		return nil, err
	}
	b, err := spec.Build()
	if err != nil {
		return nil, err
	}
	return b, b.Write(dir)
}
