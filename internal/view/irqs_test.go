package view

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"zpost/internal/firmware"
	"zpost/internal/text/table"
)

// editedIRQs lists the interrupts of the Arm fixture with a name in its image replaced by one as long.
func editedIRQs(t *testing.T, old, with string) *IRQList {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../testdata/builds/arm")); err != nil {
		t.Fatal(err)
	}
	image := filepath.Join(dir, "zephyr/zephyr.elf")
	data, err := os.ReadFile(image)
	if err == nil {
		err = os.WriteFile(image, bytes.ReplaceAll(data, []byte(old), []byte(with)), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	b, err := firmware.Open(dir, firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	list, err := IRQs(b)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func TestIRQNotesGiveEachReasonOnce(t *testing.T) {
	for reason, list := range map[string]*IRQList{
		"at run time (CONFIG_DYNAMIC_INTERRUPTS)": editedIRQs(t, "CONFIG_CHECK_INIT_PRIORITIES", "CONFIG_DYNAMIC_INTERRUPTS\x00\x00\x00"),
		"its controller's driver passes it on":    editedIRQs(t, "CONFIG_MULTI_LEVEL", "CONFIG_OTHER_LEVEL"),
		"does not record the options":             editedIRQs(t, "CONFIG_GEN_ISR_TABLES", "CONFIG_GEN_ANY_TABLES"),
	} {
		if notes := strings.Join(list.Notes(), "\n"); strings.Count(notes, reason) != 1 {
			t.Errorf("the notes do not say %q once:\n%s", reason, notes)
		}
	}
}

func TestIRQsKeepNamesAsText(t *testing.T) {
	list := editedIRQs(t, "acme_i2c_isr\x00", "=\x1b[2J|<b>isr\x00")
	for format, want := range map[Format]string{Text: `=\x1b[2J`, CSV: `'=\x1b`, Markdown: `\|&lt;b&gt;`} {
		var out strings.Builder
		if err := Write(&out, list, format, table.Style{}); err != nil || !strings.Contains(out.String(), want) || strings.Contains(out.String(), "\x1b") {
			t.Errorf("want %s in (%v):\n%s", want, err, &out)
		}
	}
}
