package settings

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
)

func saved(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "zpost.yaml")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(path string) (*File, error) { return Load(path, []string{"init-order", "api-writable"}) }

// savedForms gives text as editors and shells save it.
func savedForms(text string) map[string]string {
	wide := func(order binary.AppendByteOrder) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"))) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	return map[string]string{
		"plain": text, "BOM": "\ufeff" + text, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"),
		"UTF-16LE": wide(binary.LittleEndian), "UTF-16BE": wide(binary.BigEndian),
	}
}

func TestLoad(t *testing.T) {
	const text = `severities:
  api-writable: off
ignore:
  - rule: init-order
    device: /soc/i2c@1000
    reason: &why "started by the bootloader, café"
  - {rule: api-writable, subject: api in x.c, reason: *why}
classes:
  types: {acme_ops: motor}
  symbols: {lone_api: led}
`
	for form, content := range savedForms(text) {
		path := saved(t, content)
		got, err := load(path)
		want := &File{
			Path: path, Severities: map[string]string{"api-writable": Off},
			Ignores: []Ignore{
				{Rule: "init-order", Device: "/soc/i2c@1000", Reason: "started by the bootloader, café", Line: 4},
				{Rule: "api-writable", Subject: "api in x.c", Reason: "started by the bootloader, café", Line: 7},
			},
			ClassTypes: map[string]string{"acme_ops": "motor"}, ClassSymbols: map[string]string{"lone_api": "led"},
		}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", form, err, diff)
		}
	}
}

func TestFilesThatSetNothing(t *testing.T) {
	for _, text := range []string{"", "# none yet\n", "---\n", "version: 1.0\n", "ignore:\nclasses:\n  types:\n", "version: 1\n---\n"} {
		if file, err := load(saved(t, text)); err != nil || len(file.Ignores)+len(file.Severities) > 0 {
			t.Errorf("%q: %+v, %v", text, file, err)
		}
	}
}

func TestMistakesAreNamedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"version: 1\nignroe: []":                                    `:2: unknown key "ignroe"; the nearest is "ignore"`,
		"classes:\n  type: {}":                                      `:2: unknown key "type"; the nearest is "types"`,
		"ignore:\n- rule: init-order\n  devcie: a\n  reason: b":     `:3: unknown key "devcie"; the nearest is "device"`,
		"severities:\n  init-ordre: note":                           `:2: unknown rule "init-ordre"; the nearest is "init-order"`,
		"severities:\n  init-order: warn":                           `:2: unknown severity "warn"; the nearest is "warning"`,
		"severities:\n  init-order: note\n  init-order: off":        `:3: "init-order" is already set on line 2`,
		"ignore:\n- rule: init-order":                               ":2: an item of ignore has no reason",
		"ignore:\n- rule: init-order\n  device: &i2c0\n  reason: b": ":3: device is empty",
		"ignore:\n- rule: init-order\n  device: [a]\n  reason: b":   ":3: device must be one value",
		"ignore:\n  rule: init-order":                               ":2: ignore must be a list",
		"ignore:\n- init-order":                                     ":2: an item of ignore must hold",
		"severities:\n  init-order: false":                          `:2: unknown severity "false"; write "off"`,
		"ignore:\n- path: a[\n  reason: b":                          `:2: "a[" is not a path pattern`,
		"ignore:\n- path:\n  reason: b":                             ":2: path is empty",
		"ignore:\n- path: []\n  reason: b":                          ":2: path must be one value",
		"ignore:\n- device: a\n  reason: b":                         ":2: an item of ignore has no rule",
		"ignore:\n- path: **/a.c":                                   ":2: did not find expected alphabetic or numeric character; put a pattern that starts with * in quotes",
		"origins:\n  users: [a]":                                    `:2: unknown key "users"; the nearest is "user"`,
		"version:\u00a01\nignore: []":                               ":2: mapping values are not allowed in this context; replace each no-break space",
		"later: 1\nversion: 2":                                      `:2: this zpost reads version 1 of the format, not "2"`,
		"version: 1\n---\nversion: 1":                               ":2: a second document",
		"ignore:\n\t- a":                                            ":2: found character that cannot start any token",
	} {
		if _, err := load(saved(t, text)); err == nil || !strings.Contains(err.Error(), "zpost.yaml"+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestBaselineLoadsAsWritten(t *testing.T) {
	want := Baseline{{"init-order", `/a needs "/b" <é> \x1b 😀`}: 1, {"rule-of-a-later-release", "null"}: 2}
	path := saved(t, "")
	if err := want.Write(path); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	forms := savedForms(string(text))
	forms["escapes"] = strings.NewReplacer("é", `\u00e9`, "😀", `\ud83d\ude00`).Replace(string(text))
	forms["tabs"] = strings.ReplaceAll(string(text), "  ", "\t")
	for form, content := range forms {
		got, err := LoadBaseline(saved(t, content))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", form, err, diff)
		}
	}
}

func TestWhatIsNoBaseline(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "not a baseline",
		`{"version": 2, "findings": []}`:   "reads version 1",
		`{"findings": [{"rule": "a"}]}`:    "a finding has no subject",
		"{\n\"finding\": []}":              `:2: unknown key "finding"; restore the baseline`,
		`{"findings": [{"rule": "a", "sub`: ":1: not valid JSON: unexpected end",
		"{\n<<<<<<< HEAD\n\"a\": [\n}":     ":2: not valid JSON",
		`{"findings": {}}`:                 "findings must be a list; restore",
		`[]`:                               "must hold keys with values; restore",
	} {
		if _, err := LoadBaseline(saved(t, text)); err == nil || strings.Contains(err.Error(), "YAML") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
