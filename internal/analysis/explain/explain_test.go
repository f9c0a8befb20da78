package explain

import (
	"testing"
)

func TestSpellingsOfASymbol(t *testing.T) {
	for _, text := range []string{"12", "dts_ord_12", "__device_dts_ord_12"} {
		if got := symbolIn(text); got != "__device_dts_ord_12" {
			t.Errorf("%q: got %q", text, got)
		}
	}
	if !IsSubject("undefined reference to `__device_dts_ord_12'") {
		t.Error("a whole message was refused")
	}
	for _, text := range []string{"", "-1", "12x", "uart0", "build", "__device_dts_ord_12 and more"} {
		if IsSubject(text) {
			t.Errorf("%q was accepted", text)
		}
	}
}
