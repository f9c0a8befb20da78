package structtags

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestParseKeepsOrderRepeatsAndParents(t *testing.T) {
	got, err := Parse([]byte("\ufeff{\r\n" +
		`"__subsystem": ["pump", {"extends": "pump", "name": "dosing"}, "pump"], "__net_socket": []}`))
	if err != nil {
		t.Fatal(err)
	}
	want := Tags{
		Subsystem:      {{Name: "pump"}, {Name: "dosing", Extends: "pump"}, {Name: "pump"}},
		"__net_socket": {},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("tags (-want +got):\n%s", diff)
	}
}

func TestParseRefuses(t *testing.T) {
	for input, want := range map[string]string{
		``:                                      "not JSON",
		`{"t": ["a"`:                            "not JSON at byte 10",
		`null`:                                  "not a JSON object",
		`["a"]`:                                 "not a JSON object",
		`{"t": "a"}`:                            "not a JSON object",
		`{"t": [7]}`:                            `the item "7"`,
		`{"t": [null]}`:                         `the item "null"`,
		`{"t": [""]}`:                           "neither a name",
		`{"t": [{"extends": "a"}]}`:             "neither a name",
		`{"t": [{"name": "a", "memory": "b"}]}`: "memory",
		strings.Repeat(" ", maxSize+1):          "limit of 16 MiB",
	} {
		if _, err := Parse([]byte(input)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%.80s) = %v, want an error with %q", input, err, want)
		}
	}
}

func TestReadErrorsNameTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "struct_tags.json")
	if _, err := Read(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("missing file: got %v, want fs.ErrNotExist", err)
	}
	if err := os.WriteFile(path, []byte("{"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path); err == nil || !strings.HasPrefix(err.Error(), path+": not JSON") {
		t.Errorf("got %v, want the path and the cause", err)
	}
}
