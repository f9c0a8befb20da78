package dt_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"zpost/internal/dt"
	"zpost/internal/dt/edt"
	"zpost/internal/dt/export"
	"zpost/internal/dt/header"
	"zpost/internal/files/textfile"
)

const fixtures = "../../testdata/devicetrees/"

func readFixture(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile(fixtures + name)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func parsePickle(path, content string) (*dt.Tree, error) {
	return edt.Parse(path, content, dt.NoLevelBits)
}

func parseHeader(path, content string) (*dt.Tree, error) {
	tree, _, err := header.Parse(path, content, dt.NoLevelBits)
	return tree, err
}

func convert[From, To any](items []From, f func(From) To) (converted []To) {
	for _, item := range items {
		converted = append(converted, f(item))
	}
	return converted
}

// forBothReaders runs a test on the board's pickle and on its header.
func forBothReaders(t *testing.T, test func(*testing.T, *dt.Tree)) {
	for file, read := range map[string]func(string, dt.LevelBits) (*dt.Tree, error){"edt.pickle": edt.Read, "devicetree_generated.h": header.Read} {
		t.Run(file, func(t *testing.T) {
			tree, err := read(fixtures+"acme/"+file, dt.NoLevelBits)
			if err != nil {
				t.Fatal(err)
			}
			test(t, tree)
		})
	}
}

// expect compares values by how they print.
func expect[T any](t *testing.T, what string, got T, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s:\n got %s\nwant %s", what, text, want)
	}
}

func expectError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}

func detailsOf(t *testing.T, tree *dt.Tree, name string) *dt.Details {
	t.Helper()
	d, err := tree.Find(name).Details()
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestGraph(t *testing.T) {
	forBothReaders(t, func(t *testing.T, tree *dt.Tree) {
		for i, n := range tree.Nodes {
			if n.Ordinal != i || tree.ByOrdinal(i) != n || tree.ByPath(n.Path) != n {
				t.Errorf("%s has ordinal %d at index %d", n, n.Ordinal, i)
			}
		}
		temp, gpio1 := tree.Find("temp"), tree.Find("gpio1")
		expect(t, "node", []any{temp.Name, temp.Ordinal, temp.Parent, temp.Status, temp.Compatibles, temp.BindingCompatible()},
			"[thermometer@48 29 /soc/i2c@40030000 okay [acme,tmp10] acme,tmp10]")
		expect(t, "macros", []string{temp.Macro(), tree.Root.Macro()}, "[DT_N_S_soc_S_i2c_40030000_S_thermometer_48 DT_N]")
		expect(t, "by ordinal", temp.DependsOn, "[/soc/gpio@40010000 /soc/i2c@40030000 /regulator-sensors]")
		expect(t, "by name", temp.DependsOnByName(), "[/regulator-sensors /soc/gpio@40010000 /soc/i2c@40030000]")
		expect(t, "edge to itself", slices.Contains(gpio1.DependsOn, gpio1), "true")
		expect(t, "required by", gpio1.RequiredBy, "[/soc/spi@40040000]")
		expect(t, "device names", []string{temp.DeviceName(), tree.Find("uart1").DeviceName()}, "[thermometer@48 MODEM_UART]")
		expect(t, "deferred", []bool{temp.Deferred(), tree.Find("baro").Deferred()}, "[false true]")
		expect(t, "instances", tree.Compatibles["acme,uart"], "[/soc/serial@40020000 /soc/serial@40021000 /soc/serial@40022000]")
		expect(t, "cycles", tree.Cycles(), "[]")
	})
}

func TestFind(t *testing.T) {
	forBothReaders(t, func(t *testing.T, tree *dt.Tree) {
		for name, want := range map[string]string{
			"/": "/", "/soc/": "/soc", "porta": "/soc/gpio@40010000", "&uart0": "/soc/serial@40020000",
			"ambient-temp0": "/soc/i2c@40030000/thermometer@48", "zephyr,console": "/soc/serial@40020000",
			"13": "/soc/gpio@40010000", "&modem": "<nil>", "-1": "<nil>", "": "<nil>",
		} {
			expect(t, name, tree.Find(name), want)
		}
	})
}

func TestEncodedNumbersFollowTheLevelWidths(t *testing.T) {
	tree, _, err := export.Parse("f", []byte(`schema: 1
nodes: [{path: /}, {path: /cpu},
  {path: /second, interrupts: [{controller: /cpu, cells: {irq: 5}}]},
  {path: /third, interrupts: [{controller: /second, cells: {irq: 2}}]},
  {path: /uart, interrupts: [{controller: /third, cells: {irq: 0}}]}]`))
	if err != nil {
		t.Fatal(err)
	}
	(&dt.Builder{Tree: tree}).EncodeInterrupts(func() ([2]int, error) { return [2]int{4, 12}, nil })
	for path, want := range map[string]int64{"/second": 0x5, "/third": 0x35, "/uart": 0x10035} {
		if got := *detailsOf(t, tree, path).Interrupts[0].Encoded; got != want {
			t.Errorf("%s: got %#x, want %#x", path, got, want)
		}
	}
}

func TestDetails(t *testing.T) {
	forBothReaders(t, func(t *testing.T, tree *dt.Tree) {
		expect(t, "64 bits", detailsOf(t, tree, "dram").Registers, "[{ 36507222016 4294967296}]")
		expect(t, "translated", detailsOf(t, tree, "adc0").Registers, "[{ 1342185472 4096}]")
		expect(t, "named", detailsOf(t, tree, "clk").Registers[1], "{pll 1073743872 256}")
		expect(t, "ranges", detailsOf(t, tree, "/soc/analog@50000000").Ranges, "[{<nil> 0 1342177280 65536}]")
		modem := detailsOf(t, tree, "uart1").Interrupts
		expect(t, "second level", modem, "[{/soc/interrupt-controller@40002000 rx [{irq 3} {priority 0}] 2 <nil>}]")
		expect(t, "encoded without .config", modem[0].Encoded, "<nil>")
		expect(t, "pin states", detailsOf(t, tree, "uart0").PinStates[1], "{sleep [/soc/pin-controller@40001000/uart0-sleep]}")
		temp := detailsOf(t, tree, "temp")
		expect(t, "bus", []any{temp.Bus, temp.OnBuses}, "[/soc/i2c@40030000 [i2c]]")
		expect(t, "no size cells", temp.Registers, "[{ 72 <nil>}]")
		expect(t, "phandle array", temp.Property("alert-gpios").Specifiers, "[{/soc/gpio@40010000  [{pin 5} {flags 1}] 0 <nil>}]")
		expect(t, "phandle", temp.Property("vin-supply").Nodes, "[/regulator-sensors]")
		expect(t, "bytes", temp.Property("calibration").Ints, "[1 127 254]")
		expect(t, "says what it lacks", temp.UndeclaredUnknown, fmt.Sprint(tree.NamesAsMacros))
	})
}

func TestCauses(t *testing.T) {
	forBothReaders(t, func(t *testing.T, tree *dt.Tree) {
		for _, c := range []struct{ from, to, want string }{
			{"temp", "i2c0", "[parent]"},
			{"temp", "gpio0", "[alert_gpios]"},
			{"uart0", "intc", "[interrupts]"},
			{"leds", "gpio0", "[gpios of /leds/led-0]"},
			{"leds", "clk", "[]"},
		} {
			n := tree.Find(c.from)
			causes, err := n.Causes(tree.Find(c.to))
			if err != nil {
				t.Fatal(err)
			}
			texts := convert(causes, func(c dt.Cause) string { return strings.Replace(c.Describe(n), "alert-", "alert_", 1) })
			expect(t, c.from+" -> "+c.to, texts, c.want)
		}
	})
}

func TestCycleWithoutOrdinals(t *testing.T) {
	tree, err := edt.Read(fixtures+"cycle/edt.pickle", dt.NoLevelBits)
	if err != nil {
		t.Fatal(err)
	}
	cycles := tree.Cycles()
	if len(cycles) != 1 || len(cycles[0]) != 2 || cycles[0][0] != tree.Find("spi1") || cycles[0][1].Parent != cycles[0][0] {
		t.Fatalf("cycles = %v", cycles)
	}
	expect(t, "ordinals", []any{cycles[0][0].Ordinal, tree.ByOrdinal(-1), tree.Nodes[len(tree.Nodes)-1].Ordinal}, "[-1 <nil> -1]")
}

// graph makes a tree of nodes named by their numbers. The first is the root.
func graph(t *testing.T, edges [][]int) *dt.Tree {
	b := dt.NewBuilder("", len(edges))
	for i := range edges {
		if err := b.Add(&dt.Node{Path: "/" + strings.TrimPrefix(fmt.Sprint(i), "0"), Ordinal: -1}, dt.Summary{}); err != nil {
			t.Fatal(err)
		}
	}
	for i, targets := range edges {
		b.Nodes[i].DependsOn = convert(targets, func(target int) *dt.Node { return b.Nodes[target] })
	}
	tree, err := b.Finish(func() error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestCycles(t *testing.T) {
	expect(t, "edges to itself and ahead", graph(t, [][]int{{0, 1}, {1}}).Cycles(), "[]")
	expect(t, "two joined cycles", graph(t, [][]int{{1}, {0, 2}, {3}, {4}, {2}}).Cycles(), "[[/ /1] [/2 /3 /4]]")
	expect(t, "the shortest way round", graph(t, [][]int{{0, 1, 3}, {2}, {3}, {0}}).Cycles(), "[[/ /3]]")

	ring := make([][]int, 200_000)
	for i := range ring {
		ring[i] = []int{(i + 1) % len(ring)}
	}
	expect(t, "a long ring", len(graph(t, ring).Cycles()[0]), "200000")
}

func TestUnreadableFiles(t *testing.T) {
	dir := t.TempDir()
	cut := filepath.Join(dir, "cut")
	if err := os.WriteFile(cut, []byte(readFixture(t, "acme/edt.pickle")[:999]), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := edt.Read(cut, dt.NoLevelBits)
	expectError(t, err, cut+": the pickle is cut short", "configure the build again")
	_, err = header.Read(cut, dt.NoLevelBits)
	expectError(t, err, cut+": not a devicetree header")
	_, err = edt.Read(dir, dt.NoLevelBits)
	expectError(t, err, dir+": not a regular file")
	_, err = textfile.ReadExact(cut, 998)
	expectError(t, err, "larger than the limit")
	if _, err = edt.Read(filepath.Join(dir, "absent"), dt.NoLevelBits); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
}

// exercise walks all that a tree offers.
func exercise(t *testing.T, tree *dt.Tree) {
	tree.Cycles()
	for _, n := range tree.Nodes {
		for _, target := range n.DependsOnByName() {
			if _, err := n.Causes(target); err != nil {
				return
			}
			if n != target && !slices.Contains(target.RequiredBy, n) {
				t.Errorf("%s depends on %s, which does not know", n, target)
			}
		}
	}
	if exported, err := export.Of(tree, nil, nil); err == nil {
		marshal(t, exported)
	}
}

// The fuzz targets cannot afford files of a real size, so this damages them by rote.
func TestDamagedFixturesGiveErrorsOrTrees(t *testing.T) {
	for name, parse := range map[string]func(path, content string) (*dt.Tree, error){
		"acme/edt.pickle": parsePickle, "acme/devicetree_generated.h": parseHeader,
	} {
		whole := readFixture(t, name)
		refused := 0
		for at := 0; at < len(whole); at += len(whole)/150 + 1 {
			damaged := []byte(whole)
			damaged[at]++
			tree, err := parse(name, string(damaged))
			if err != nil {
				refused++
				expectError(t, err, name+": ", "configure the build again")
				continue
			}
			exercise(t, tree)
		}
		if refused == 0 {
			t.Errorf("%s: no damage was noticed", name)
		}
	}
}
