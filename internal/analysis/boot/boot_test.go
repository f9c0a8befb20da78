package boot

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"zpost/internal/firmware"
	"zpost/internal/read/linkmap"
	"zpost/internal/synth"
)

type fataler interface{ Fatal(...any) }

func open(t fataler, dir string) (*Sequence, []Need) {
	b, err := firmware.Open(dir, firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := Of(b)
	if err != nil {
		t.Fatal(err)
	}
	needs, err := s.Needs()
	if err != nil {
		t.Fatal(err)
	}
	return s, needs
}

func openIn(t *testing.T, dir string) (*Sequence, []Need) {
	t.Helper()
	s, needs := open(t, dir)
	t.Cleanup(s.build.Close)
	return s, needs
}

func TestCures(t *testing.T) {
	const bus = "device /bus label=bus class=i2c priority=50\n"
	const sensor = "device /bus/s label=s class=sensor priority=40\n"
	const options = "config CONFIG_I2C_INIT_PRIORITY=50 CONFIG_SENSOR_INIT_PRIORITY=40\n"
	for _, c := range []struct{ name, spec, want string }{
		{"source", bus + sensor, "start /bus/s at POST_KERNEL 51 in place of POST_KERNEL 40, in its definition at "},
		{"option", bus + sensor + options, "set CONFIG_SENSOR_INIT_PRIORITY=51,"},
		{"option of another value", bus + sensor + "config CONFIG_SENSOR_INIT_PRIORITY=41", "start /bus/s at POST_KERNEL 51"},
		{"past every dependency", bus + "device /vdd class=regulator priority=75\ndevice /bus/s class=sensor priority=40 needs=/vdd", "at POST_KERNEL 76"},
		{"room for a tie only", bus + sensor + "device /led class=led priority=50 needs=s", "start /bus/s at POST_KERNEL 50"},
		{"no room behind", bus + sensor + options + "device /led class=led priority=45 needs=s", "set CONFIG_I2C_INIT_PRIORITY=39,"},
		{"last priority", "device /bus class=i2c priority=99\n" + sensor, "start /bus/s at POST_KERNEL 99"},
		{"level", bus + "device /bus/s class=sensor level=PRE_KERNEL_1 priority=90", "start /bus/s at POST_KERNEL 51 in place of PRE_KERNEL_1 90"},
		{"one driver", "device /a class=gpio inject=/b\ndevice /b class=gpio", "start /a, apart from the driver's other devices, at POST_KERNEL 51"},
		{
			"no room either way", "device /clk class=clock priority=48\ndevice /bus class=i2c needs=/clk\n" + sensor + "device /led class=led priority=45 needs=s",
			"start /bus/s at POST_KERNEL 51, and move what needs it behind 51 in turn: /led",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir, _ := synth.Dir(t, c.spec)
			s, needs := openIn(t, dir)
			faults := s.Faults(needs)
			if len(faults) == 0 {
				t.Fatal("no fault")
			}
			for _, f := range faults {
				if !strings.Contains(f.Fix, c.want) {
					t.Errorf("%s: got %q, want %q", f.Subject, f.Fix, c.want)
				}
			}
		})
	}
}

// A cure, carried out as written, meets the fault's needs and breaks no other.
func TestCuresCure(t *testing.T) {
	setOption := regexp.MustCompile(`set CONFIG_(\w+)_INIT_PRIORITY=(\d+)`)
	editSource := regexp.MustCompile(`^start (/d\d).* at (\w+) (\d+) in place of`)
	dir, carriedOut := t.TempDir(), 0
	link := func(t *rapid.T, spec synth.Spec, options map[string]int) (broken map[string]bool, faults []Fault) {
		for class, value := range options {
			spec.Config = append(spec.Config, fmt.Sprintf("CONFIG_%s_INIT_PRIORITY=%d", strings.ToUpper(class), value))
		}
		if err := spec.Write(dir); err != nil {
			t.Fatal(err)
		}
		s, needs := open(t, dir)
		defer s.build.Close()
		broken = map[string]bool{}
		for _, need := range needs {
			broken[need.Dependent.title()+need.title()] = need.Broken()
		}
		return broken, s.Faults(needs)
	}
	rapid.Check(t, func(t *rapid.T) {
		spec, options := randomBoard(t)
		before, faults := link(t, spec, options)
		if len(faults) == 0 {
			return
		}
		fault := rapid.SampledFrom(faults).Draw(t, "fault")
		if m := setOption.FindStringSubmatch(fault.Fix); m != nil {
			class := strings.ToLower(m[1])
			options[class], _ = strconv.Atoi(m[2])
			for i := range spec.Devices {
				if spec.Devices[i].Class == class {
					spec.Devices[i].Priority = options[class]
				}
			}
		} else if m := editSource.FindStringSubmatch(fault.Fix); m != nil {
			named := spec.Devices[m[1][2]-'0']
			for i, d := range spec.Devices {
				moves := d.Class == named.Class && d.Level == named.Level
				if strings.Contains(fault.Fix, "apart from") {
					moves = slices.ContainsFunc(fault.Needs, func(n Need) bool { return n.Dependent.title() == d.Node })
				}
				if moves {
					spec.Devices[i].Level = m[2]
					spec.Devices[i].Priority, _ = strconv.Atoi(m[3])
				}
			}
		} else {
			return // a cure in several steps
		}
		carriedOut++
		after, _ := link(t, spec, options)
		for _, need := range fault.Needs {
			before[need.Dependent.title()+need.title()] = false
		}
		for need, broken := range after {
			if broken && !before[need] {
				t.Fatalf("%s is broken after: %s", need, fault.Fix)
			}
		}
	})
	if carriedOut == 0 {
		t.Error("no cure was carried out")
	}
}

// randomBoard has a few drivers, each with one priority, some from an option.
func randomBoard(t *rapid.T) (spec synth.Spec, options map[string]int) {
	classes := []string{"gpio", "spi", "led", "adc"}
	priorities, options := map[string]int{}, map[string]int{}
	for _, class := range classes {
		priorities[class] = rapid.SampledFrom([]int{0, 9, 10, 11, 50, 98, 99}).Draw(t, "priority")
		if rapid.Bool().Draw(t, "option") {
			options[class] = priorities[class]
		}
	}
	for i := range rapid.IntRange(2, 8).Draw(t, "devices") {
		node := synth.Node{Path: "/d" + strconv.Itoa(i)}
		for j := range i {
			if rapid.IntRange(0, 2).Draw(t, "edge") == 0 {
				node.Needs = append(node.Needs, synth.Edge{Target: "/d" + strconv.Itoa(j)})
			}
		}
		class := rapid.SampledFrom(classes).Draw(t, "class")
		level := rapid.SampledFrom([]string{"POST_KERNEL", "POST_KERNEL", "PRE_KERNEL_1"}).Draw(t, "level")
		spec.Nodes = append(spec.Nodes, node)
		spec.Devices = append(spec.Devices, synth.Device{Node: node.Path, Class: class, Level: level, Priority: priorities[class]})
	}
	return spec, options
}

func TestPassingBuildReadsNoMore(t *testing.T) {
	s, _ := openIn(t, "../../../testdata/builds/arm")
	s.places = func() ([]linkmap.Place, error) { panic("the link map was read") }
	s.settings = func() ([]Setting, error) { panic("DWARF was read") }
	needs, err := s.DirectNeeds()
	if log := s.Log(needs, false); err != nil || len(needs) == 0 || len(log) > 0 {
		t.Errorf("got %d needs, %v and the log %q", len(needs), err, log)
	}
}

func TestOptionsFromSource(t *testing.T) {
	const recorded = "/src/acme/drivers/acme_sensors.c"
	text, err := os.ReadFile("../../../testdata/firmware/drivers/acme_sensors.c")
	if err != nil {
		t.Fatal(err)
	}
	s, needs := openIn(t, "../../../testdata/builds/inversion")
	s.sources[recorded] = parseSource(string(text))
	if fix := s.Faults(needs)[0].Fix; fix != "set CONFIG_ACME_TMP10_INIT_PRIORITY=51 (it is 40)" {
		t.Errorf("got %q", fix)
	}

	// A priority that changed without moving anything leaves the layout as it was.
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../../testdata/builds/inversion")); err != nil {
		t.Fatal(err)
	}
	mapFile := filepath.Join(dir, "zephyr", "zephyr.map")
	old, _ := os.ReadFile(mapFile)
	if err := os.WriteFile(mapFile, []byte(strings.Replace(string(old), "POST_KERNEL_P_40_", "POST_KERNEL_P_41_", 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	s, needs = openIn(t, dir)
	s.sources[recorded] = parseSource(string(text))
	fault := s.Faults(needs)[0]
	if strings.Contains(fault.Problem, "41") || !strings.Contains(fault.Fix, "priority 41, but CONFIG_ACME_TMP10_INIT_PRIORITY is 40") {
		t.Errorf("got %q and %q", fault.Problem, fault.Fix)
	}
}

func TestParseSource(t *testing.T) {
	source := parseSource(`
#define OWN CONFIG_B_INIT_PRIORITY
/* DEVICE_DT_DEFINE(n, plain, NULL, POST_KERNEL, CONFIG_COMMENTED, api) */
#define DEFINE(n) DEVICE_DT_INST_DEFINE(n, &plain, PM_GET(n, inner), \
	POST_KERNEL, \
	CONFIG_A_INIT_PRIORITY, &api);
SYS_INIT(aliased, POST_KERNEL, OWN);
SYS_INIT(literal, POST_KERNEL, 7);
SYS_INIT(computed, POST_KERNEL, CONFIG_A_INIT_PRIORITY + 1);
#if RAW
DEVICE_DEFINE(radio, "it's", either, POST_KERNEL, CONFIG_A_INIT_PRIORITY, &api);
#else
NET_DEVICE_INIT(radio, "radio", either, 80, &api);
#endif`)
	for function, want := range map[string]string{
		"plain": "[CONFIG_A_INIT_PRIORITY] true", "aliased": "[CONFIG_B_INIT_PRIORITY] true", "literal": "[7] true",
		"computed": "[CONFIG_A_INIT_PRIORITY+] true", "either": "[CONFIG_A_INIT_PRIORITY] false", "inner": "[] false",
	} {
		if got := fmt.Sprint(source.priorities(function, "POST_KERNEL")); got != want {
			t.Errorf("%s: got %s, want %s", function, got, want)
		}
	}
}

func FuzzParseSource(f *testing.F) {
	f.Add("#define P CONFIG_P\nSYS_INIT(f, POST_KERNEL, P);")
	f.Fuzz(func(t *testing.T, text string) {
		if written, complete := parseSource(text).priorities("f", "POST_KERNEL"); complete && len(written) == 0 {
			t.Error("an empty list of priorities is complete")
		}
	})
}
