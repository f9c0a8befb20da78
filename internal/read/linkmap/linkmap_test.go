package linkmap

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/internal/synth"
)

func TestSectionNames(t *testing.T) {
	levels := []string{"PRE_KERNEL", "PRE_KERNEL_1", "PRE_KERNEL_2", "POST_KERNEL", "APPLICATION", "SMP"}
	for _, c := range []struct {
		name, level, symbol string
		priority, sub       int
	}{
		{".init_PRE_KERNEL_10", "PRE_KERNEL_1", "", 0, NoSub},
		{".init_POST_KERNEL40", "POST_KERNEL", "", 40, NoSub},
		{".z_init_PRE_KERNEL_222_", "PRE_KERNEL_2", "", 22, NoSub},
		{".z_init_PRE_KERNEL_11_00007_", "PRE_KERNEL_1", "", 1, 7},
		{".z_init_APPLICATION90_0_", "APPLICATION", "", 90, 0},
		{".z_init_PRE_KERNEL_1_P_999_SUB_00019_", "PRE_KERNEL_1", "", 999, 19},
		{".z_init_PRE_KERNEL_P_1_SUB_0_", "PRE_KERNEL", "", 1, 0},
		{".z_init_POST_KERNEL50_.__init_net", "POST_KERNEL", "__init_net", 50, NoSub},
		{".z_init_SMP_P_5_SUB_0_.__init_smp", "SMP", "__init_smp", 5, 0},
	} {
		place := Input{Section: c.name}.Place(levels)
		if place.Level != c.level || place.Symbol != c.symbol || place.Priority != c.priority || place.Sub != c.sub {
			t.Errorf("%s: got %+v", c.name, place)
		}
	}
}

func TestTextInPlaceOfALevelOrANumber(t *testing.T) {
	for name, want := range map[string]Place{
		".z_init_POST_KERNELMY_PRIO_":             {Level: "POST_KERNEL", Written: "MY_PRIO", Sub: NoSub},
		".z_init_POST_KERNELMY_PRIO_2_00012_":     {Level: "POST_KERNEL", Written: "MY_PRIO_2", Sub: 12},
		".z_init_POST_KERNEL_P_MY_P_PRIO_SUB_0_":  {Level: "POST_KERNEL", Written: "MY_P_PRIO"},
		".z_init_POST_KERNEL_P_AUTO_SUB_log~net_": {Level: "POST_KERNEL", Written: "AUTO", Sub: NoSub},
		".z_init_POST_KERNAL50_0_":                {Level: "POST_KERNAL50"},
	} {
		if want.Priority = Unnumbered; (Input{Section: name}).Place([]string{"POST_KERNEL"}) != want {
			t.Errorf("%s: got %+v", name, Input{Section: name}.Place([]string{"POST_KERNEL"}))
		}
	}
}

func TestLLDNamesTheLostEntries(t *testing.T) {
	m, err := Parse("zephyr.map", strings.NewReader(`     VMA      LMA     Size Align Out     In      Symbol
     100      100        8     4 initlevel
     100      100        0     1         __init_SMP_start = .
     100      100        8     4         a.c.obj:(.z_init_SMP_P_1_SUB_0_)
     108      108        0     1         __init_end = .
     108      108        8     4 initlevel_error
     108      108        8     4         b.c.obj:(.z_init_SMP_P_1 + 1_SUB_0_)
     108      108        8     1                 __init_setup
`))
	if err != nil {
		t.Fatal(err)
	}
	want := []Input{{Span: Span{0x108, 8}, Section: ".z_init_SMP_P_1 + 1_SUB_0_", Object: "b.c.obj", Output: "initlevel_error", Symbols: []string{"__init_setup"}}}
	if diff := cmp.Diff(want, m.Lost()); diff != "" {
		t.Error(diff)
	}
}

func TestRecordLimit(t *testing.T) {
	_, err := Parse("big.map", strings.NewReader(strings.Repeat("a 0x0 0x0\n", maxRecords+1)))
	if err == nil || !strings.Contains(err.Error(), "big.map: over the limit") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkParse(b *testing.B) {
	build, err := synth.Typical(30000).Build()
	if err != nil {
		b.Fatal(err)
	}
	text := build.Files["zephyr/zephyr.map"]
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := Parse("zephyr.map", bytes.NewReader(text)); err != nil {
			b.Fatal(err)
		}
	}
}
