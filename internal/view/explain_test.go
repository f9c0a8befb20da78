package view

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"zpost/internal/analysis/explain"
	"zpost/internal/firmware"
	"zpost/internal/read/buildlog"
	"zpost/internal/synth"
	"zpost/internal/text/table"
)

// explainEdited explains a log for the Arm fixture, with texts in one of its files replaced.
func explainEdited(t *testing.T, log, file string, oldAndNew ...string) (*firmware.Build, string) {
	t.Helper()
	dir := t.TempDir()
	err := os.CopyFS(dir, os.DirFS("../../testdata/builds/arm"))
	data, _ := os.ReadFile(filepath.Join(dir, "zephyr", file))
	if err := cmp.Or(err, os.WriteFile(filepath.Join(dir, "zephyr", file), []byte(strings.NewReplacer(oldAndNew...).Replace(string(data))), 0o666)); err != nil {
		t.Fatal(err)
	}
	if filepath.Ext(file) == ".h" {
		_ = os.Remove(filepath.Join(dir, "zephyr/edt.pickle")) // so that the header is read
	}
	b, err := firmware.Open(dir, firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	read, _ := buildlog.Read(strings.NewReader(log))
	answer, err := explain.Log([]*firmware.Build{b}, read)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := Explain(answer).WriteText(&text, table.Style{Width: 500}); err != nil {
		t.Fatal(err)
	}
	return b, text.String()
}

const clashLog = "gen_isr_tables.py: error: multiple registrations at table_index 6 for irq 6 (0x6)"

// The final image stays as it is, as a failed build leaves the last one in place.
func TestTwoHandlersOnALineThatIsNotShared(t *testing.T) {
	b, text := explainEdited(t, clashLog, "zephyr_pre0.elf", "CONFIG_SHARED_INTERRUPTS", "CONFIG_OTHERS_INTERRUPTS")
	for _, want := range []string{
		`^IRQ 6 has 2 handlers\n`, `the image has no shared interrupts`,
		`acme_gpio_isr, for /soc/gpio@40010000`, `acme_gpio_isr, for /soc/gpio@40011000`,
	} {
		if !regexp.MustCompile(want).MatchString(text) {
			t.Errorf("want %s in:\n%s", want, text)
		}
	}
	first, _ := b.AtFirstLink()
	list, err := IRQs(first)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range list.Interrupts {
		if row.Shared || row.Conflict != (*row.IRQ == 6) || row.Conflict != strings.HasSuffix(row.HandlerText(), "(conflict)") {
			t.Errorf("IRQ %d is %+v", *row.IRQ, row)
		}
	}
}

func TestClashThatTheFirstLinkLacksIsNotExplained(t *testing.T) {
	if _, text := explainEdited(t, clashLog, ".config"); !strings.Contains(text, "Not explained") || !strings.Contains(text, "from another build") {
		t.Error(text)
	}
}

func TestHandlerShowsThatADriverWithoutADeviceIsBuilt(t *testing.T) {
	_, text := explainEdited(t, "undefined symbol: __device_dts_ord_21", "include/generated/zephyr/devicetree_generated.h",
		"40022000_STATUS_disabled", "40022000_STATUS_okay", `40022000_P_status "disabled"`, `40022000_P_status "okay"`,
		"40022000_IRQ_IDX_0_VAL_irq 3", "40022000_IRQ_IDX_0_VAL_irq 0")
	if !strings.Contains(text, "sys_clock_isr serves its interrupt") || strings.Contains(text, "Turn") {
		t.Error(text)
	}
}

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
		read, err := buildlog.Read(strings.NewReader(log))
		if err != nil {
			return // over a limit
		}
		answer, err := explain.Log([]*firmware.Build{b}, read)
		if err != nil {
			t.Fatal(err)
		}
		result := Explain(answer)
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
