package drivers

import (
	"errors"
	"strings"
	"testing"

	"zpost/elfparse"
	"zpost/internal/files/source"
	"zpost/internal/firmware"
)

func openBuild(t *testing.T, path string) *firmware.Build {
	t.Helper()
	b, err := firmware.Open(path, firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

func driverOf(t *testing.T, b *firmware.Build, name string) Driver {
	t.Helper()
	device, err := b.FindDevice(name)
	if err != nil {
		t.Fatal(err)
	}
	drivers, err := Of(b)
	if err != nil {
		t.Fatal(err)
	}
	return drivers[device.Handle-1]
}

func TestSourceAndObjects(t *testing.T) {
	for _, build := range []string{"arm", "armeb", "riscv64", "arm64-clang", "lto", "relocatable-32", "dialect-a"} {
		t.Run(build, func(t *testing.T) {
			b := openBuild(t, "../../../testdata/builds/"+build)
			d := driverOf(t, b, "clk")
			device, _ := b.FindDevice("clk")
			if got := device.Definition().Place.String(); !strings.HasSuffix(got, "drivers/acme_clock.c:53") {
				t.Errorf("source is %s (%v)", got, device.Definition().Unknown)
			}
			if got := device.Definition().Compiled; got != "/src/acme/drivers/acme_clock.c" {
				t.Errorf("compiled file is %s", got)
			}
			if d.Config.Name != "acme_clock_config" || d.Config.Type.Name != "acme_clock_config" || d.Config.Size != d.Config.Type.Size {
				t.Errorf("config is %+v", d.Config)
			}
			if d.Data.Name != "acme_clock_gates" || d.Data.Size != 4 {
				t.Errorf("data is %+v", d.Data)
			}
			if data := driverOf(t, b, "pinctrl").Data; data != nil {
				t.Errorf("a null pointer gives %+v", data)
			}
		})
	}
}

func TestWithoutDebugInformation(t *testing.T) {
	b := openBuild(t, "../../../testdata/builds/dwarf-none")
	d := driverOf(t, b, "clk")
	device, _ := b.FindDevice("clk")
	if got := device.Definition(); got.Place != (source.Place{File: "acme_clock.c", Recorded: "acme_clock.c"}) || !errors.Is(got.Unknown, elfparse.ErrNoDWARF) {
		t.Errorf("the definition is %+v", got)
	}
	if d.Config.Size != 8 || !errors.Is(d.Config.TypeErr, elfparse.ErrNoDWARF) {
		t.Errorf("config is %+v", d.Config)
	}
}
