package check

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/internal/firmware"
	"zpost/internal/synth"
)

func TestIdentifierClash(t *testing.T) {
	for spec, want := range map[string][]string{
		"device /led-1 label=red prop.acme-mode=a\nnode /led-2 label=green prop.acme,mode=a": nil,
		"device /led-1\nnode /led@1\nnode /led-1/pin\nnode /led@1/pin": {
			"the nodes /led-1 and /led@1 both become DT_N_S_led_1",
		},
		"device /led compatible=acme,led prop.acme,mode=a prop.acme-mode=b\n" +
			"node /other compatible=acme,led prop.acme,mode=a prop.acme-mode=b": {
			"the properties acme,mode and acme-mode of /led both become DT_N_S_led_P_acme_mode",
		},
		"device /a label=led\nnode /b label=LED": {
			"the labels led and LED (of /a and /b) both become DT_N_NODELABEL_led",
		},
	} {
		dir, _ := synth.Dir(t, spec)
		b, err := firmware.Open(dir, firmware.Options{})
		if err != nil {
			t.Fatal(err)
		}
		findings, err := identifierClash().run(b)
		b.Close()
		var got []string
		for _, finding := range findings {
			got = append(got, finding.Problem)
		}
		if diff := cmp.Diff(want, got); diff != "" || err != nil {
			t.Errorf("%s: %v\n%s", spec, err, diff)
		}
	}
}
