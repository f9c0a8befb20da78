package check

import (
	"strings"
	"testing"

	"zpost/internal/synth"
)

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
			faults := checkPath(t, dir, []Rule{initOrder()}).Findings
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
