package elfparse

import "testing"

func TestMarkersTellCodeFromData(t *testing.T) {
	forEachDWARFFixture(t, func(t *testing.T, img *Image) {
		markers := img.Internals().Markers()
		want := map[string]byte{"arm": 't', "arm64": 'x', "riscv": 'x'}[img.Arch()]
		var got byte
		for i, marker := range markers {
			if img.SectionAt(marker.Addr) == nil || i > 0 && marker.Addr <= markers[i-1].Addr {
				t.Errorf("marker %d is misplaced: %+v", i, marker)
			}
			if marker.Addr <= symbolLike(t, img, "count_calls").Addr {
				got = marker.Kind
			}
		}
		if got != want {
			t.Errorf("a function is marked %q, want %q", got, want)
		}
	})
}

func TestMarkerKind(t *testing.T) {
	for name, want := range map[string]byte{"$a": 'a', "$d.12": 'd', "$xrv32i2p1_m2p0": 'x', "$data": 0, "$m": 0, "$": 0, "at": 0} {
		if got, ok := markerKind(name); ok != (want != 0) || ok && got != want {
			t.Errorf("%s: got %q, %t", name, got, ok)
		}
	}
}
