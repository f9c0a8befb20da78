package dt_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/internal/dt"
	"zpost/internal/dt/edt"
	"zpost/internal/dt/export"
	"zpost/internal/synth"
	"zpost/internal/text/document"
)

func marshal(t *testing.T, exported *export.Document) string {
	t.Helper()
	var text bytes.Buffer
	if err := document.WriteJSON(&text, exported); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// checkRoundTrip exports a tree in each format, reads that back and exports it again.
func checkRoundTrip(t *testing.T, tree *dt.Tree) {
	exported, err := export.Of(tree, []dt.Device{{Handle: 1, Name: "yes", Node: tree.Nodes[1]}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, write := range []func(io.Writer, *export.Document) error{document.WriteJSON[*export.Document], document.WriteYAML[*export.Document]} {
		var text bytes.Buffer
		if err := write(&text, exported); err != nil {
			t.Fatal(err)
		}
		read, devices, err := export.Parse("f", text.Bytes())
		if err != nil {
			t.Fatal(err)
		}
		again, err := export.Of(read, devices, nil)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(marshal(t, exported), marshal(t, again)); diff != "" {
			t.Error(diff)
		}
		for i, n := range tree.Nodes {
			if m := read.Nodes[i]; m.DeviceName() != n.DeviceName() || m.Deferred() != n.Deferred() {
				t.Errorf("%s reads back with name %q, deferred %t", n, m.DeviceName(), m.Deferred())
			}
		}
	}
}

func TestExportReadsBack(t *testing.T) { forBothReaders(t, checkRoundTrip) }

func TestExportKeepsWideNumbers(t *testing.T) {
	tree, err := parsePickle("f", twoNodes(nil, []string{
		"regs", pyList(pyObject("addr", pyInt("0x82000000_ffffffff_00000001"), "size", pyInt("0xffffffffffffffff"))),
	}, "}"))
	if err != nil {
		t.Fatal(err)
	}
	checkRoundTrip(t, tree)
}

// An old header gives no ranges, and an export of it must not turn them into an empty list.
func TestExportKeepsUnknowns(t *testing.T) {
	tree, err := parseHeader("f", oldHeader)
	if err != nil {
		t.Fatal(err)
	}
	d := detailsOf(t, tree, "/")
	expect(t, "unknowns", []bool{d.RangesUnknown, d.UndeclaredUnknown}, "[true true]")
	checkRoundTrip(t, tree)
}

const smallExport = `schema: 1
nodes:
  - path: /
  - path: /a
    ordinal: 0x10
    depends_on: [/]
    properties: {speed: 9600, peer: /}
    property_types: {speed: int, peer: phandle}
`

func TestDamagedExports(t *testing.T) {
	change := func(old, replacement string) string { return strings.Replace(smallExport, old, replacement, 1) }
	for want, text := range map[string]string{
		"the file is empty":                   "",
		"not a devicetree export":             "just text",
		`which has "schema" and "nodes"`:      `{"schema": 1, "devices": []}`,
		"line 2: invalid character":           "{\n]",
		"schema 2 is newer":                   change("schema: 1", "schema: 2"),
		"there is no root node":               "{\"schema\": 1, \"nodes\": [{\"path\": \"/a\"}]}",
		`"/b/a" has no parent`:                change("/a", "/b/a"),
		`node "/a": it refers to "/b"`:        change("[/]", "[/b]"),
		`"speed" is not of type int`:          change("9600", "fast"),
		`"peer" is not in property_types`:     change(", peer: phandle", ""),
		"nodes.ordinal cannot be a string":    change("0x10", "first"),
		`"speed" is not of type`:              change("9600", "null"),
		"not written as an integer":           smallExport + "    registers: [{size: 1.5}]",
		"limit of 200000 nodes":               `{"nodes": [` + strings.Repeat("null,", dt.MaxNodes) + "{}]}",
		"lists and objects":                   `{"nodes": [{"ranges": [` + strings.Repeat("{},", 2_000_000),
		"values for YAML":                     "a: [" + strings.Repeat("1,", 1_500_000),
		"aliases are not supported":           change("[/]", "[&x /, *x]"),
		"longer than the limit of 200 digits": `{"schema": ` + strings.Repeat("1", 201) + "}",
	} {
		_, _, err := export.Parse("f", []byte(text))
		expectError(t, err, "f: ", want, "zpost dt export")
	}
}

func FuzzExport(f *testing.F) {
	f.Add([]byte(smallExport))
	f.Add([]byte(`{"schema":1,"nodes":[{"path":"/","interrupts":[{"controller":"/","cells":{"irq":1}}],"bus":{"controller":"/"}}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		if tree, _, err := export.Parse("f", text); err == nil {
			exercise(t, tree)
		}
	})
}

// BenchmarkExport covers all of "zpost dt export" on a tree of 230 devices but the image.
func BenchmarkExport(b *testing.B) {
	dir, _ := synth.Dir(b, "generate typical 230")
	for b.Loop() {
		tree, err := edt.Read(dir+"/zephyr/edt.pickle", dt.NoLevelBits)
		if err != nil {
			b.Fatal(err)
		}
		exported, err := export.Of(tree, nil, nil)
		if err != nil {
			b.Fatal(err)
		}
		if err := document.WriteJSON(io.Discard, exported); err != nil {
			b.Fatal(err)
		}
	}
}
