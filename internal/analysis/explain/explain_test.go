package explain

import (
	"testing"
)

func TestParseArgument(t *testing.T) {
	for _, text := range []string{"12", "dts_ord_12", "__device_dts_ord_12", "undefined reference to `__device_dts_ord_12'"} {
		if got, err := ParseArgument(text); err != nil || len(got) != 1 || got[0].Symbol != "__device_dts_ord_12" {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-1", "12x", "uart0", "__device_dts_ord_12 and more"} {
		if _, err := ParseArgument(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
