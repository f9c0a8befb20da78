package document

import (
	"strings"
	"testing"

	"gopkg.in/yaml.v3"
)

type sample struct {
	Big     uint64   `json:"big"`
	Missing *string  `json:"missing"`
	Numbers []int    `json:"numbers"`
	Texts   []string `json:"texts"`
}

func TestYAMLKeepsTypesAndOrder(t *testing.T) {
	var out strings.Builder
	err := WriteYAML(&out, sample{1<<64 - 1, OrNull(""), List[int](nil), []string{"okay", "on", "null", "1:30", "\x1b"}})
	want := "big: 18446744073709551615\nmissing: null\nnumbers: []\ntexts:\n  - okay\n  - \"on\"\n  - \"null\"\n  - \"1:30\"\n  - \"\\e\"\n"
	if err != nil || out.String() != want {
		t.Errorf("got %v:\n%s", err, &out)
	}
}

func TestYAMLListOfObjectsHasItsKeyOnce(t *testing.T) {
	var out strings.Builder
	err := WriteYAML(&out, map[string][]map[string][]int{"a": {{"x": {1, 2}}, {}, nil, {"x": {}, "z": nil}}, "b": {}})
	if want := "a:\n  - x: [1, 2]\n  - {}\n  - null\n  - x: []\n    z: null\nb: []\n"; err != nil || out.String() != want {
		t.Errorf("got %v:\n%s", err, &out)
	}
}

func TestJSONHoldsNoRawControls(t *testing.T) {
	var out strings.Builder
	if err := WriteJSON(&out, "é<\x7f\u009b\U000e0001"); err != nil || out.String() != `"é<\u007f\u009b\udb40\udc01"`+"\n" {
		t.Errorf("got %s, %v", &out, err)
	}
}

func TestYAMLHoldsNoRawControls(t *testing.T) {
	const text = "é\\\u202e\u009b\U000e0001"
	var out strings.Builder
	if err := WriteYAML(&out, text); err != nil || out.String() != `"é\\\u202e\x9B\U000E0001"`+"\n" {
		t.Errorf("got %+q, %v", &out, err)
	}
	var back string
	if err := yaml.Unmarshal([]byte(out.String()), &back); err != nil || back != text {
		t.Errorf("read back %+q, %v", back, err)
	}
}
