package pysource

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const sample = `#!/usr/bin/env python3
"""A docstring, with a # and a ' inside."""
import os.path, sys as system
from valves import Valve

LIMITS = {"low": 1, "high": 2}  # litres

class Pump(Valve):
    speeds = [1, 2]

    @property
    def label(self):
        if self.on:
            return f"pump {self.id}" + "it's \"on\""
        return None

def main():
    import plots
    run("a" "b", r"\d")
`

func mustParse(t *testing.T, source string) []Statement {
	t.Helper()
	statements, err := Parse([]byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return statements
}

func TestDefinitionsHoldEveryStatement(t *testing.T) {
	var got []string
	for _, definition := range Definitions(mustParse(t, sample)) {
		for _, s := range definition.Statements {
			got = append(got, fmt.Sprintf("%s:%d:%d: %s", definition.Name, s.Line, s.Depth, s))
		}
	}
	want := []string{
		`import:3:0: import os . path , sys as system`,
		`from:4:0: from valves import Valve`,
		`LIMITS:6:0: LIMITS = { "low" : 1 , "high" : 2 }`,
		`Pump:8:0: class Pump ( Valve ) :`,
		`Pump.speeds:9:1: speeds = [ 1 , 2 ]`,
		`Pump.label:11:1: @ property`,
		`Pump.label:12:1: def label ( self ) :`,
		`Pump.label:13:2: if self . on :`,
		`Pump.label:14:3: return f"pump {self.id}" + "it's \\\"on\\\""`,
		`Pump.label:15:2: return None`,
		`main:17:0: def main ( ) :`,
		`main:18:1: import plots`,
		`main:19:1: run ( "ab" , r"\\d" )`,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("statements (-want +got):\n%s", diff)
	}
}

func TestImports(t *testing.T) {
	if diff := cmp.Diff([]string{"os", "plots", "sys", "valves"}, Imports(mustParse(t, sample))); diff != "" {
		t.Errorf("modules (-want +got):\n%s", diff)
	}
}

func TestTheDigestIgnoresStyle(t *testing.T) {
	restyled := "\ufeff" + strings.NewReplacer(
		`{"low": 1, "high": 2}`, "{\r\n  'low': 1, # few\r\n  'high':2,\r\n}",
		`"a" "b"`, `'''ab'''`,
		"def main():", "def \\\r\n main():\r\n\t'Run it.'",
		"    ", "\t",
		"\n", "\r\n",
	).Replace(sample)
	// The steps' variants are of no use once a digest is computed otherwise.
	for _, source := range []string{sample, restyled} {
		if got := Digest(mustParse(t, source)); got != "a2acb6cd86606199" {
			t.Errorf("got %s for:\n%s", got, source)
		}
	}
}

func TestAChangeAltersTheDigest(t *testing.T) {
	for old, replacement := range map[string]string{
		`"high": 2`:           `"high": 3`,
		`"low"`:               `"low "`,
		`f"pump`:              `"pump`,
		"@property":           "@cached",
		"        return None": "            return None",
		`"a" "b"`:             `"a", "b"`,
		"None":                `"None"`,
	} {
		if Digest(mustParse(t, strings.Replace(sample, old, replacement, 1))) == Digest(mustParse(t, sample)) {
			t.Errorf("with %s the digest stays", replacement)
		}
	}
}

func TestATrailingCommaCountsOnlyWhereItMakesATuple(t *testing.T) {
	for source, counts := range map[string]bool{
		"x = (a,)": true, "return (a,)": true, "f((a,))": true, "x[a,]": true, "(f(a, b),)": true,
		"f(a,)": false, "x = [a,]": false, "x = {a,}": false, "x = (a, b,)": false, "g()(a,)": false, "for x in [a,]: pass": false,
	} {
		comma := strings.LastIndex(source, ",")
		if differ := Digest(mustParse(t, source)) != Digest(mustParse(t, source[:comma]+source[comma+1:])); differ != counts {
			t.Errorf("in %s the comma counts: %v, want %v", source, differ, counts)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for source, want := range map[string]string{
		"a = 1\nb = 'x\n'": "line 2: a string is never closed",
		`a = """x\`:        "line 1: a string is never closed",
		"a = (1,\n2":       "line 1: a bracket is never closed",
		"\n\n)":            "line 3: a bracket closes that was never opened",
	} {
		if _, err := Parse([]byte(source)); err == nil || err.Error() != want {
			t.Errorf("Parse(%q) = %v, want %q", source, err, want)
		}
	}
}

func FuzzDefinitionsLoseNothing(f *testing.F) {
	f.Add(sample)
	f.Add("@\nclass\n def\n@")
	f.Fuzz(func(t *testing.T, source string) {
		statements, _ := Parse([]byte(source))
		held := 0
		for _, definition := range Definitions(statements) {
			held += len(definition.Statements)
		}
		if held != len(statements) {
			t.Errorf("definitions hold %d of %d statements", held, len(statements))
		}
	})
}
