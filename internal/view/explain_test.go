package view

import (
	"strings"
	"testing"

	"zpost/internal/firmware"
	"zpost/internal/read/buildlog"
	"zpost/internal/synth"
	"zpost/internal/text/table"
)

// FuzzExplain takes any log all the way to text.
func FuzzExplain(f *testing.F) {
	for _, macro := range []string{"DT_N_ALIAS_a_P_b_ORD", "DT_N_INST_0_acme_spi_ORD", "DT_N_S_spi_P_needs_IDX_1_PH_ORD", "1"} {
		f.Add("ld: a.o:/a\x00.c:7: undefined reference to `__device_dts_ord_" + macro + "'")
	}
	dir, _ := synth.Dir(f, "node /clock alias=a\nnode /spi label=s compatible=acme,spi status=disabled needs=/clock")
	b, err := firmware.Open(dir, firmware.Options{})
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(b.Close)
	f.Fuzz(func(t *testing.T, log string) {
		problems, err := buildlog.Read(log)
		if err != nil {
			return // over a limit
		}
		result, err := Explain([]*firmware.Build{b}, problems)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range result.(*explainResult).Explanations {
			if e.Cause == "" || e.Message == "" || e.Cure.Text == "" {
				t.Errorf("incomplete: %+v", e)
			}
		}
		var text strings.Builder
		if err := result.WriteText(&text, table.Style{Width: table.DefaultWidth}); err != nil || strings.ContainsAny(text.String(), "\x1b\r\x00") {
			t.Errorf("text %q, error %v", text.String(), err)
		}
	})
}
