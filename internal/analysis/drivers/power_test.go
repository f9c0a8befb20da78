package drivers

import (
	"errors"
	"testing"

	"zpost/elfparse"
)

func powerOf(t *testing.T, image, name string) (Power, error) {
	t.Helper()
	b := openBuild(t, "testdata/"+image)
	device, err := b.FindDevice(name)
	if err != nil {
		t.Fatal(err)
	}
	return PowerOf(b, device)
}

func TestPowerOfOldReleases(t *testing.T) {
	for _, image := range []string{"power-24.elf", "power-27.elf", "power-30.elf"} {
		for device, action := range map[string]string{"radio": "radio_power", "led": ""} {
			p, err := powerOf(t, image, device)
			if err != nil || !p.Enabled || p.Managed == nil {
				t.Fatalf("%s %s: %+v, %v", image, device, p, err)
			}
			if got := p.Action; *p.Managed != (action != "") || got != action {
				t.Errorf("%s %s: managed is %t, by %q; want %q", image, device, *p.Managed, got, action)
			}
		}
	}
}

func TestPowerOfAnOldReleaseNeedsDWARF(t *testing.T) {
	if p, err := powerOf(t, "power-no-dwarf.elf", "radio"); !p.Enabled || p.Managed != nil || !errors.Is(err, elfparse.ErrNoDWARF) {
		t.Errorf("got %+v, %v", p, err)
	}
}
