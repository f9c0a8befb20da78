package boot

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"zpost/internal/firmware"
	"zpost/internal/read/csource"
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

// A cure, carried out, meets the fault's needs and breaks no other.
func TestCuresCure(t *testing.T) {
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
			broken[need.Dependent.Title()+need.Node.Path] = need.Broken()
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
		cure, level := fault.Cure, fault.Needs[0].Dependency.Level
		if cure.Kind > EditDevices {
			return // a cure in several steps
		}
		named := spec.Devices[cure.Moved[0].Title()[2]-'0']
		for i, d := range spec.Devices {
			switch moved := &spec.Devices[i]; {
			case cure.Kind == SetOption && d.Class == named.Class:
				moved.Priority, options[d.Class] = cure.Priority, cure.Priority
			case cure.Kind == EditDriver && d.Class == named.Class && d.Level == named.Level,
				cure.Kind == EditDevices && slices.ContainsFunc(cure.Moved, func(step *Step) bool { return step.Title() == d.Node }):
				moved.Level, moved.Priority = level, cure.Priority
			}
		}
		carriedOut++
		after, _ := link(t, spec, options)
		for _, need := range fault.Needs {
			before[need.Dependent.Title()+need.Node.Path] = false
		}
		for need, broken := range after {
			if broken && !before[need] {
				t.Fatalf("%s is broken after %+v", need, cure)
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
	s.linked = func() (linkOrder, error) { panic("the link map was read") }
	s.settings = func() ([]Setting, error) { panic("DWARF was read") }
	needs, err := s.DirectNeeds()
	if faults := s.Faults(needs); err != nil || len(needs) == 0 || len(faults) > 0 {
		t.Errorf("got %d needs, %v and the faults %v", len(needs), err, faults)
	}
}

func TestOptionsFromSource(t *testing.T) {
	const recorded = "/src/acme/drivers/acme_sensors.c"
	text, err := os.ReadFile("../../../testdata/firmware/drivers/acme_sensors.c")
	if err != nil {
		t.Fatal(err)
	}
	s, needs := openIn(t, "../../../testdata/builds/inversion")
	s.sources[recorded] = csource.Parse(string(text))
	cure := s.Faults(needs)[0].Cure
	if setting := s.Setting(cure.Moved[0]); cure.Kind != SetOption || cure.Priority != 51 || setting.Option != "CONFIG_ACME_TMP10_INIT_PRIORITY" || setting.Evidence != FromSource {
		t.Errorf("got %+v and %+v", cure, setting)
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
	s.sources[recorded] = csource.Parse(string(text))
	kind, why := s.Faults(needs)[0].Cure.Kind, s.WhyNoPriorities()
	if kind != NumbersUnknown || !strings.Contains(fmt.Sprint(why), "priority 41, but CONFIG_ACME_TMP10_INIT_PRIORITY is 40") {
		t.Errorf("got %v and %v", kind, why)
	}
}
