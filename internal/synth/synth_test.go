package synth

import (
	"bytes"
	"debug/dwarf"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const board = `
device /clock label=clk class=clock_control level=PRE_KERNEL_1 priority=30
device /gpio@10 label=gpio class=gpio needs.clocks=clk domain
node   /mux needs=gpio needs=clk      # has no device
device /mux/uart@0 label=uart class=uart misplaced name="tty \x1b\"0" inject=gpio inject=99
device rng nonode priority=5
`

func TestReferenceWalk(t *testing.T) {
	_, b := Dir(t, board)
	want := []Facts{
		{Handle: 1, Symbol: "__device_rng", Name: "rng"},
		{Handle: 2, Symbol: "__device_dts_ord_1", Name: "clock", Path: "/clock", Supports: []int{3, 4}},
		{Handle: 3, Symbol: "__device_dts_ord_2", Name: "gpio@10", Path: "/gpio@10", Requires: []int{2}, Supports: []int{4}},
		{Handle: 4, Symbol: "__device_dts_ord_4", Name: "tty \x1b\"0", Path: "/mux/uart@0", Requires: []int{2, 3}, Injected: []int{3}},
	}
	if diff := cmp.Diff(want, b.Devices); diff != "" {
		t.Error(diff)
	}
}

func TestCycleMembersHaveNoOrdinal(t *testing.T) {
	_, b := Dir(t, "node /a needs=/b\nnode /b needs=/a\nnode /c needs=/a needs=/c")
	if diff := cmp.Diff(map[string]int{"/": 0, "/a": -1, "/b": -1, "/c": 1}, b.Ordinals); diff != "" {
		t.Error(diff)
	}
}

func TestArraysInEveryEncoding(t *testing.T) {
	for _, options := range []string{"bits=32", "bits=64", "endian=big", "bits=64 endian=big layout=4.2 dynamic"} {
		_, b := Dir(t, "image spare=2 "+options+board)
		for file, want := range map[string][]int16{
			"zephyr/zephyr_pre0.elf": {2, 0, 1, Sep, Sep, 3},
			"zephyr/zephyr.elf":      {2, Sep, Sep, 4, 0, 0, Ends},
		} {
			if got := readArray(t, b.Files[file], "__devicedeps_dts_ord_2"); !slices.Equal(got, want) {
				t.Errorf("%s, %s: got %v, want %v", options, file, got, want)
			}
		}
	}
}

func TestFaultsReachOnlyTheFinalImage(t *testing.T) {
	_, plain := Dir(t, "device /a\ndevice /b")
	_, faulty := Dir(t, "device /a final=7,SEP,ENDS\ndevice /b\nfinal-order /b")
	if !bytes.Equal(plain.Files["zephyr/zephyr_pre0.elf"], faulty.Files["zephyr/zephyr_pre0.elf"]) {
		t.Error("the first link changed")
	}
	if got := readArray(t, faulty.Files["zephyr/zephyr.elf"], "__devicedeps_dts_ord_1"); !slices.Equal(got, []int16{7, Sep, Ends}) {
		t.Errorf("final array = %v", got)
	}
	linkMap := string(faulty.Files["zephyr/zephyr.map"])
	if strings.Index(linkMap, "__device_dts_ord_2") > strings.Index(linkMap, "__device_dts_ord_1") {
		t.Error("/b does not lead the final device list")
	}
}

func TestDWARFTypesTheAPITables(t *testing.T) {
	_, b := Dir(t, board)
	data, err := openELF(t, b.Files["zephyr/zephyr.elf"]).DWARF()
	if err != nil {
		t.Fatal(err)
	}
	for r := data.Reader(); ; {
		entry, err := r.Next()
		if entry == nil {
			t.Fatalf("no stray_uart_api: %v", err)
		}
		if entry.Val(dwarf.AttrName) == "stray_uart_api" {
			typ, err := data.Type(entry.Val(dwarf.AttrType).(dwarf.Offset))
			if err != nil || typ.String() != "struct uart_driver_api" {
				t.Errorf("type = %v, %v", typ, err)
			}
			return
		}
	}
}

func TestShapesAreExactAndRepeatable(t *testing.T) {
	for _, shape := range Shapes() {
		for _, size := range []int{0, 1, 3, 1500} {
			_, first := Dir(t, fmt.Sprintf("generate %s %d", shape.Name, size))
			second, err := shape.Make(size).Build()
			if err != nil {
				t.Fatal(err)
			}
			if len(first.Devices) != size {
				t.Errorf("%s %d: %d devices", shape.Name, size, len(first.Devices))
			}
			if !maps.EqualFunc(first.Files, second.Files, bytes.Equal) {
				t.Errorf("%s %d: two runs differ", shape.Name, size)
			}
		}
	}
}

func TestBadDescriptions(t *testing.T) {
	for text, want := range map[string]string{
		"\nnode /a colour=red":    `line 2: "colour=red": unknown key`,
		"device uart":             "neither a path nor the label",
		"node /a needs=b":         `no node has the path or label "b"`,
		"device /a level=LATE":    "unknown init level",
		"device /a\ndevice /a":    "two devices",
		"device /a name=\"broken": "bad string literal",
		"order /a":                "no device",
	} {
		if _, err := generate(text, t.TempDir()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func openELF(t *testing.T, content []byte) *elf.File {
	t.Helper()
	file, err := elf.NewFile(bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func readArray(t *testing.T, content []byte, name string) []int16 {
	t.Helper()
	file := openELF(t, content)
	symbols, err := file.Symbols()
	i := slices.IndexFunc(symbols, func(s elf.Symbol) bool { return s.Name == name })
	if i < 0 {
		t.Fatalf("no symbol %s: %v", name, err)
	}
	home := file.Sections[symbols[i].Section]
	array := make([]int16, symbols[i].Size/2)
	from := io.NewSectionReader(home, int64(symbols[i].Value-home.Addr), int64(symbols[i].Size))
	if err := binary.Read(from, file.ByteOrder, array); err != nil {
		t.Fatal(err)
	}
	return array
}
