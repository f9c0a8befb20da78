package firmware

import (
	"testing"

	"zpost/devhandles"
	"zpost/elfparse"
)

func TestSecondDeviceOfANodeTakesTheFirstLinksOrdinal(t *testing.T) {
	entry := func(symbol string, ordinal int, requires ...int) devhandles.Entry {
		return devhandles.Entry{
			Device: elfparse.Device{Symbol: elfparse.Symbol{Name: symbol}, Ordinal: ordinal},
			Stored: devhandles.Lists{Requires: requires},
		}
	}
	if hidesItsNode(entry("__device_rng", elfparse.NoOrdinal)) || hidesItsNode(entry("__device_dts_ord_7", 7, 1)) {
		t.Error("an ordinary device makes the first link load")
	}
	for firstSymbol, want := range map[string]int{"__device_rng": 7, "__device_other": elfparse.NoOrdinal} {
		final := []devhandles.Entry{entry("__device_dts_ord_7", 7), entry("__device_rng", elfparse.NoOrdinal, 1)}
		if !hidesItsNode(final[1]) {
			t.Fatal("a device with a node's edges passes for one without a node")
		}
		copyOrdinals(final, []devhandles.Entry{entry("__device_dts_ord_7", 7), entry(firstSymbol, 7)})
		if final[1].Ordinal != want {
			t.Errorf("with %s in the first link the ordinal is %d, want %d", firstSymbol, final[1].Ordinal, want)
		}
	}
}
