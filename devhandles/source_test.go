package devhandles

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/elfparse"
	"zpost/internal/dt"
	"zpost/internal/dt/edt"
)

func readFixture(t *testing.T, build, image string) *Table {
	t.Helper()
	img, err := elfparse.Open(filepath.Join("../testdata/builds", build, "zephyr", image))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = img.Close() })
	table, err := Read(img)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func fixtureEdges(t *testing.T, build string) edges {
	t.Helper()
	tree, err := edt.Read(filepath.Join("../testdata/builds", build, "zephyr/edt.pickle"), dt.NoLevelBits)
	if err != nil {
		t.Fatal(err)
	}
	graph := make(edges, len(tree.Nodes))
	for _, node := range tree.Nodes {
		for _, needed := range node.DependsOn {
			graph[node.Ordinal] = append(graph[node.Ordinal], needed.Ordinal)
		}
	}
	return graph
}

func sourceOf(t *testing.T, table *Table, tree Devicetree, options Options) (string, error) {
	t.Helper()
	result, err := table.Compute(tree, options)
	if err != nil {
		t.Fatal(err)
	}
	source, err := result.Source()
	return string(source), err
}

// The final images have booted and checked their own arrays.
func TestSourceHoldsTheFinalImagesArrays(t *testing.T) {
	const (
		oldest = "#include <device.h>\n(?s:.*)\nconst device_handle_t __aligned\\(2\\) .*handles_pass2"
		modern = "<zephyr/device.h>(?s:.*)\nextern const Z_DECL_ALIGN.*deps_pass2(?s:.*)Z_DEVICE_DEPS_ENDS"
	)
	array := regexp.MustCompile(`(?m)^(\w+)\[\] = \{ (.*) \};$`)
	numbers := strings.NewReplacer("Z_DEVICE_DEPS_SEP", "-32768", "DEVICE_HANDLE_SEP", "-32768",
		"Z_DEVICE_DEPS_ENDS", "32767", "DEVICE_HANDLE_ENDS", "32767", "DEVICE_HANDLE_NULL", "0", ",", "")
	for _, tc := range []struct {
		build, first, form string
		options            Options
	}{
		{"dialect-a", "zephyr_prebuilt.elf", oldest, Options{}},
		{"dialect-b", "zephyr_prebuilt.elf", oldest, Options{}},
		{"dialect-c", "zephyr_pre0.elf", oldest, Options{}},
		{"dialect-d", "zephyr_pre0.elf", `<zephyr/device.h>(?s:.*)\*/\nconst Z_DECL_ALIGN.*handles_pass2`, Options{}},
		{"dialect-e", "zephyr_pre0.elf", `\nextern const Z_DECL_ALIGN.*handles_pass2(?s:.*)DEVICE_HANDLE_ENDS`, Options{}},
		{"v3.7-deps", "zephyr_pre0.elf", modern, Options{}},
		{"arm", "zephyr_pre0.elf", modern, Options{}},
		{"armeb", "zephyr_pre0.elf", modern, Options{}},
		{"riscv64", "zephyr_pre0.elf", modern, Options{}},
		{"x86_64", "zephyr_pre0.elf", modern, Options{}},
		{"arm64-clang", "zephyr_pre0.elf", modern, Options{}},
		{"lto", "zephyr_pre0.elf", modern, Options{}},
		{"relocatable-32", "zephyr_pre0.elf", modern, Options{}},
		{"relocatable-64", "zephyr_pre0.elf", modern, Options{}},
		{"outgrown-slot", "zephyr_pre0.elf", modern, Options{}},
		{"dynamic-deps", "zephyr_pre0.elf", "\nextern Z_DECL_ALIGN", Options{Dynamic: true, SpareSlots: 2}},
	} {
		t.Run(tc.build, func(t *testing.T) {
			source, err := sourceOf(t, readFixture(t, tc.build, tc.first), fixtureEdges(t, tc.build), tc.options)
			if err != nil {
				t.Fatal(err)
			}
			if !regexp.MustCompile(tc.form).MatchString(source) {
				t.Errorf("the source does not match %q:\n%s", tc.form, source)
			}
			var got, want []string
			for _, match := range array.FindAllStringSubmatch(source, -1) {
				got = append(got, match[1]+"["+numbers.Replace(match[2])+"]")
			}
			final := readFixture(t, tc.build, "zephyr.elf")
			for _, e := range final.Entries {
				want = append(want, elfparse.SourceName(e.Deps.Name)+fmt.Sprint(e.values))
			}
			if diff := cmp.Diff(want, got); diff != "" || len(want) < 17 {
				t.Errorf("%d arrays (-final image +source):\n%s", len(want), diff)
			}
			if err := final.RequireFirstPass(); err == nil {
				t.Error("the final image passes for a first link")
			}
		})
	}
}

func TestPaddedArrayThatOutgrowsItsSlotIsAnError(t *testing.T) {
	table, graph := readFixture(t, "dialect-a", "zephyr_prebuilt.elf"), fixtureEdges(t, "dialect-a")
	const leds = 14
	graph[leds] = append(graph[leds], 10, 12, 18, 19, 20)
	_, err := sourceOf(t, table, graph, Options{})
	if err == nil || !regexp.MustCompile(`/node14 needs an array of 7 handles.*first link's \d+;`).MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
}

func TestOutputsRepeatExactly(t *testing.T) {
	table, graph := readFixture(t, "arm", "zephyr_pre0.elf"), fixtureEdges(t, "arm")
	var first []byte
	for range 20 {
		result, err := table.Compute(graph, Options{})
		if err != nil {
			t.Fatal(err)
		}
		source, err := result.Source()
		if err != nil {
			t.Fatal(err)
		}
		if output := append(source, result.Graphviz()...); first == nil {
			first = output
		} else if !bytes.Equal(output, first) {
			t.Fatal("two runs differ")
		}
	}
}

type hostilePaths struct{ edges }

func (hostilePaths) Path(int) string { return "/a*/\n#error x\\\n\"]; evil [" }

func TestHostileTextStaysText(t *testing.T) {
	table := readFixture(t, "arm", "zephyr_pre0.elf")
	result, err := table.Compute(hostilePaths{fixtureEdges(t, "arm")}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	source, err := result.Source()
	if err != nil {
		t.Fatal(err)
	}
	if code := regexp.MustCompile(`(?s)/\*.*?\*/`).ReplaceAll(source, nil); bytes.Contains(code, []byte("#error")) {
		t.Errorf("a path left its comment:\n%s", code)
	}
	if code := regexp.MustCompile(`"(\\.|[^"\\\n])*"`).ReplaceAll(result.Graphviz(), nil); bytes.Contains(code, []byte("evil")) {
		t.Errorf("a path left its label:\n%s", code)
	}
	table.Entries[0].Deps.Name = "__devicedeps_x; int evil"
	if _, err := result.Source(); err == nil {
		t.Error("a symbol that is no identifier was written")
	}
}

func TestDevicesThatShareAnArrayDefineItOnce(t *testing.T) {
	table := readFixture(t, "arm", "zephyr_pre0.elf")
	loopback := table.Entries[16]
	table.Entries = append(slices.Clone(table.Entries), loopback)
	source, err := sourceOf(t, table, fixtureEdges(t, "arm"), Options{})
	if n := strings.Count(source, loopback.Deps.Name+"[] ="); err != nil || n != 1 {
		t.Errorf("%d definitions, error %v", n, err)
	}
}

func TestInjectedOrdinalsOfZephyr30AreReadAsHandles(t *testing.T) {
	table := &Table{Entries: []Entry{
		{Device: elfparse.Device{Ordinal: 40}, values: []int16{separator, separator, terminator}},
		{Device: elfparse.Device{Ordinal: 7}, values: []int16{1, separator, separator, 40, 99, separator, 1, terminator}},
	}}
	table.Entries[1].decode()
	table.translateLeftOrdinals()
	if diff := cmp.Diff(Lists{[]int{1}, []int{1}, []int{1}}, table.Entries[1].Stored); diff != "" {
		t.Error(diff)
	}
}
