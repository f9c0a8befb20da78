package check

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"zpost/internal/files/source"
	"zpost/internal/firmware"
)

func TestAnInversionInAnOldSDKIsAWarning(t *testing.T) {
	recent, old := filepath.Join(fixtures, "inversion"), t.TempDir()
	if err := os.CopyFS(old, os.DirFS(recent)); err != nil {
		t.Fatal(err)
	}
	rewrite := func(file, pattern, replacement string) {
		path := filepath.Join(old, "zephyr", file)
		data, err := os.ReadFile(path)
		if err != nil || os.WriteFile(path, regexp.MustCompile(pattern).ReplaceAll(data, []byte(replacement)), 0o644) != nil {
			t.Fatalf("cannot rewrite %s: %v", file, err)
		}
	}
	// Releases before 3.5 have no ordinals in their section names, and no check by default.
	rewrite("zephyr.map", `_P_(\d+)_SUB_\d+_`, "${1}_")
	rewrite("zephyr.elf", "CHECK_INIT_PRIORITIES", "OTHER_INIT_PRIORITIES")
	for _, c := range []struct {
		build string
		sdk   source.Pattern
		want  Severity
	}{{old, "**/drivers", Warning}, {old, "**/acme_sensors.c", Error}, {recent, "**/drivers", Error}} {
		b, err := firmware.Open(c.build, firmware.Options{})
		if err != nil {
			t.Fatal(err)
		}
		b.Settings.SDKPaths = []source.Pattern{c.sdk}
		if result, err := Run(b, []Rule{initOrder()}); err != nil || len(result.Findings) != 1 || result.Findings[0].Severity != c.want {
			t.Errorf("%+v: %+v, %v", c, result, err)
		}
		b.Close()
	}
}
