package linkmap

import (
	"bytes"
	"strings"
	"testing"

	"zpost/internal/synth"
)

func TestSectionNames(t *testing.T) {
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
		place, symbol, ok := Input{Section: c.name}.Place(c.level)
		if !ok || symbol != c.symbol || place != (Place{Priority: c.priority, Sub: c.sub}) {
			t.Errorf("%s: got %+v, %q, %v", c.name, place, symbol, ok)
		}
	}
	for name, level := range map[string]string{
		".z_init_PRE_KERNEL_1_P_5_SUB_0_": "PRE_KERNEL", ".z_init_PRE_KERNEL_250_": "PRE_KERNEL_1", ".z_init_POST_KERNELx_": "POST_KERNEL",
	} {
		if place, _, ok := (Input{Section: name}).Place(level); ok {
			t.Errorf("%s in %s: got %+v", name, level, place)
		}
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
