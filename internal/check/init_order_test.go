package check

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"zpost/internal/firmware"
	"zpost/internal/synth"
)

func TestInitOrder(t *testing.T) {
	const builds = "../../testdata/builds/"
	generated := func(spec string) string {
		dir, _ := synth.Dir(t, spec)
		return dir
	}
	const early = "device /bus class=i2c\ndevice /bus/a class=sensor priority=40\ndevice /bus/b class=sensor priority=40\n"
	bare := generated(early)
	if err := os.Remove(filepath.Join(bare, "zephyr", "edt.pickle")); err != nil {
		t.Fatal(err)
	}
	inversion := "error /soc/i2c@40030000/thermometer@48 needs /soc/i2c@40030000"
	for _, c := range []struct{ dir, finding, says, skip string }{
		{dir: builds + "arm"},
		{dir: builds + "no-devices"},
		{dir: builds + "inversion-swapped"},
		{dir: builds + "deferred-early"},
		{dir: builds + "inversion", finding: inversion, says: "(tmp10_init, POST_KERNEL 40) starts before"},
		{dir: builds + "inversion-lto", finding: inversion, says: "(acme_i2c_init, POST_KERNEL 50)"},
		{dir: builds + "inversion-long-sections", finding: inversion, says: "CONFIG_ACME_TMP10_INIT_PRIORITY=51"},
		{dir: builds + "inversion-no-levels", skip: "__init_POST_KERNEL_start"},
		{dir: builds + "deferred-bus", finding: inversion, says: "is not started at boot"},
		{dir: builds + "inversion-injected", finding: "warning /leds needs /regulator-sensors", says: "as an injected dependency"},
		{dir: generated(early), finding: "error /bus/a needs /bus", says: "/bus/a and /bus/b (acme_sensor_init, POST_KERNEL 40) start before /bus"},
		{
			dir:     generated("device /clk priority=60\nnode /mux needs=/clk\ndevice /mux/uart class=uart"),
			finding: "warning /mux/uart needs /clk", says: "which it needs through /mux;",
		},
		{dir: generated("device /usb priority=60\ndevice /usb/acm compatible=zephyr,cdc-acm-uart")},
		{dir: bare, finding: "warning a needs bus", says: "by its stored handle array", skip: "devicetree"},
	} {
		b, err := firmware.Open(c.dir, firmware.Options{})
		if err != nil {
			t.Fatal(err)
		}
		result, err := Run(b, []Rule{initOrder()})
		b.Close()
		if err != nil {
			t.Fatal(err)
		}
		var found, said string
		for _, f := range result.Findings {
			found, said = found+fmt.Sprint(f.Severity, " ", f.Subject), f.Message()+"; "+f.Fix
		}
		if found != c.finding || !strings.Contains(said, c.says) {
			t.Errorf("%s: got %q, which says %q; want %q and %q", c.dir, found, said, c.finding, c.says)
		}
		if skipped := fmt.Sprint(result.Skipped); (len(result.Skipped) == 0) != (c.skip == "") || !strings.Contains(skipped, c.skip) {
			t.Errorf("%s: skipped %s, want %q", c.dir, skipped, c.skip)
		}
	}
}
