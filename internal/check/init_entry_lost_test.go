package check

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"zpost/internal/synth"
)

func TestLostEntryIsNamedFromWhatTheBuildLeft(t *testing.T) {
	const board = "config CONFIG_APP_INIT_PRIORITY=90\ndevice /i2c class=i2c\n"
	const misspelt = board + "sysinit setup written=CONFIG_APP_INIT_PRIORTY\n"
	const named = `priority in POST_KERNEL is "CONFIG_APP_INIT_PRIORTY"`
	noMap := func(dir string) error { return os.Remove(filepath.Join(dir, "zephyr.map")) }
	failedLink := func(dir string) error {
		for _, name := range []string{"zephyr.elf", "zephyr_pre0.elf"} {
			if err := os.Remove(filepath.Join(dir, name)); err != nil {
				return err
			}
		}
		return os.Rename(filepath.Join(dir, "zephyr.map"), filepath.Join(dir, "zephyr_pre0.map"))
	}
	for _, c := range []struct {
		about, spec string
		edit        func(dir string) error
		says        []string
	}{
		{"the map", misspelt, nil, []string{"of setup", named, "nearest option of this build is CONFIG_APP_INIT_PRIORITY"}},
		{"newer section names", "image layout=4.2\n" + misspelt, nil, []string{"of setup", named}},
		{"the image alone", misspelt, noMap, []string{"of setup lies in initlevel_error"}},
		{"a section of its own", "image orphans\n" + misspelt, noMap, []string{"of setup", named}},
		{"no local symbols", "image nolocals\n" + misspelt, nil, []string{named}},
		{"arithmetic", board + `sysinit setup written="90 + 1"`, nil, []string{`"90 + 1"`, "no arithmetic"}},
		{"too many digits", board + "sysinit setup written=1000", nil, []string{"no rule for priority 1000"}},
		{"a failed link", board + "device /uart class=uart written=UART_PRIO", failedLink, []string{"of /uart", `"UART_PRIO"`, "zephyr_pre0.map"}},
	} {
		dir, _ := synth.Dir(t, c.spec)
		if c.edit != nil {
			if err := c.edit(filepath.Join(dir, "zephyr")); err != nil {
				t.Fatal(err)
			}
		}
		findings := checkPath(t, dir, []Rule{initEntryLost()}).Findings
		if len(findings) != 1 {
			t.Errorf("%s: got %+v", c.about, findings)
			continue
		}
		for _, want := range c.says {
			if text := findings[0].Message() + "; " + findings[0].Fix; !strings.Contains(text, want) {
				t.Errorf("%s: %q lacks %q", c.about, text, want)
			}
		}
	}
}

func TestLostEntryHasItsSourceLine(t *testing.T) {
	findings := checkPath(t, filepath.Join(fixtures, "init-lost"), Rules()).Findings
	if len(findings) != 1 || !strings.HasSuffix(findings[0].Location.String(), "cases/lost_entry.c:9") || !strings.Contains(findings[0].Problem, "CONFIG_LED_INIT_PRIORTY") {
		t.Errorf("got %+v", findings)
	}
}
