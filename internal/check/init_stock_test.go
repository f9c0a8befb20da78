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
	text, err := os.ReadFile(filepath.Join(recent, "zephyr/zephyr.map"))
	text = regexp.MustCompile(`_P_(\d+)_SUB_\d+_`).ReplaceAll(text, []byte("${1}_")) // as releases before 3.5 name the sections
	if err != nil || os.CopyFS(old, os.DirFS(recent)) != nil || os.WriteFile(filepath.Join(old, "zephyr/zephyr.map"), text, 0o644) != nil {
		t.Fatalf("cannot copy the build: %v", err)
	}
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
