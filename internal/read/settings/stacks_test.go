package settings

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestStacks(t *testing.T) {
	const text = `stacks:
  margin: 10 %
  margins: {main: 128, idle: 0}
  assume:
    - {function: walk, depth: 4, reason: four levels}
    - {function: rom_call, size: 96, domain: app, reason: data sheet}
`
	want := Stacks{
		Margin:  Margin{Percent: 10, Line: 2},
		Margins: map[string]Margin{"main": {Bytes: 128, Line: 3}, "idle": {Line: 3}},
		Assume: []StackAssumption{
			{Function: "walk", Depth: 4, Reason: "four levels", Line: 5},
			{Function: "rom_call", Size: 96, Domain: "app", Reason: "data sheet", Line: 6},
		},
	}
	for form, content := range savedForms(text) {
		file, err := load(saved(t, content))
		if err != nil {
			t.Fatalf("%s: %v", form, err)
		}
		if diff := cmp.Diff(want, file.Stacks); diff != "" {
			t.Errorf("%s:\n%s", form, diff)
		}
	}
	for name, bytes := range map[string]int{"main": 128, "idle": 0, "other": 103} {
		if got := want.MarginOf(name).Of(1024); got != bytes {
			t.Errorf("%s: a margin of %d, want %d", name, got, bytes)
		}
	}
}

func TestSizeForIsTheLeastThatKeepsTheMargin(t *testing.T) {
	for _, m := range []Margin{{}, {Bytes: 64}, {Percent: 1}, {Percent: 33}, {Percent: 99}} {
		for used := 1; used < 500; used++ {
			if size := m.SizeFor(used); size-m.Of(size) < used || size-1-m.Of(size-1) >= used {
				t.Fatalf("%+v: %d bytes for %d used", m, size, used)
			}
		}
	}
}

func TestMistakesInStacks(t *testing.T) {
	for text, want := range map[string]string{
		"margin: 100%":                       `"100%" is not a margin`,
		"margin: -1":                         `"-1" is not a margin`,
		"margin: 1k":                         `"1k" is not a margin`,
		"margin:":                            "margin is empty",
		"margin: {main: 1}":                  `margin must be one value; list the margins of single stacks under "margins:"`,
		"margins: 1":                         "margins must hold keys with values",
		"assume: [{function: f, depth: 2}]":  "an item of assume has no reason",
		"assume: [{function: f, reason: r}]": "an item of assume needs either a depth or a size",
		"assume: [{function: f, depth: 0, reason: r}]": `"0" is not a depth`,
	} {
		if _, err := load(saved(t, "stacks:\n  "+text)); err == nil || !strings.Contains(err.Error(), "zpost.yaml:2: "+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
