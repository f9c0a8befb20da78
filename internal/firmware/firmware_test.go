package firmware

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"zpost/elfparse"
	"zpost/internal/synth"
)

func open(t *testing.T, path string) *Build {
	t.Helper()
	b, err := Open(path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

func TestFindDevice(t *testing.T) {
	dir, _ := synth.Dir(t, `
		device /a/uart@0 label=serial alias=console chosen=zephyr,shell-uart priority=1
		device /b/uart@0 priority=2
		node /idle label=idle`)
	b := open(t, dir)
	devices, err := b.Devices()
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"1", "/a/uart@0", "serial", "&serial", "console", "zephyr,shell-uart", devices[0].Symbol.Name} {
		if d, err := b.FindDevice(name); err != nil || d.Handle != 1 {
			t.Errorf("%s: got %v, %v", name, d, err)
		}
	}
	for name, want := range map[string]string{
		"uart@0": "names 2 devices", "serail": "nearest names are serial", "3": "handles run from 1 to 2", "idle": "/idle has no device",
	} {
		if _, err := b.FindDevice(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestWhichNamesMeanAStaleDevicetree(t *testing.T) {
	dir, _ := synth.Dir(t, "image nodeps\ndevice /a\ndevice /b\ndevice /c\ndevice /d@1 priority=99")
	for name, stale := range map[string]bool{"": false, "wlan0": false, "b": true, "d@2": true} {
		b := open(t, dir)
		table, err := b.Table()
		if err != nil {
			t.Fatal(err)
		}
		table.Entries[3].Name = name
		_, err = b.MatchedDevicetree()
		if errors.As(err, new(*StaleError)) != stale {
			t.Errorf("a device named %s: got %v", name, err)
		}
	}
}

func TestOldestArraysGiveSupportedDevicesByTurningRound(t *testing.T) {
	b := open(t, "../../testdata/builds/dialect-a")
	want, err := b.Devices()
	if err != nil {
		t.Fatal(err)
	}
	bare := open(t, "../../testdata/builds/dialect-a")
	bare.Files.Pickle = ""
	got, err := bare.Devices()
	if err != nil || len(got) != 17 {
		t.Fatal(len(got), err)
	}
	for i := range got {
		if !slices.Equal(got[i].Supports, want[i].Supports) || got[i].Node != nil {
			t.Errorf("%s supports %v, want %v", got[i].Name, got[i].Supports, want[i].Supports)
		}
	}
}

func TestNodeIsFoundByItsIdentifierAlone(t *testing.T) {
	b := open(t, "../../testdata/builds/dialect-c")
	table, err := b.Table()
	if err != nil {
		t.Fatal(err)
	}
	for i := range table.Entries {
		table.Entries[i].Ordinal = elfparse.NoOrdinal // as in Zephyr 2.4
	}
	d, err := b.FindDevice("temp")
	if err != nil || d.Ordinal != 29 || len(d.Requires) != 3 {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestSourcePathOfAWindowsBuild(t *testing.T) {
	dir, _ := synth.Dir(t, "device /a")
	cache := "APPLICATION_SOURCE_DIR:PATH=C:/ws/repo/app\r\nZEPHYR_BASE:PATH=C:/ws/zephyr\r\n"
	if err := os.WriteFile(filepath.Join(dir, "CMakeCache.txt"), []byte(cache), 0o644); err != nil {
		t.Fatal(err)
	}
	b := open(t, dir)
	for file, want := range map[string]string{
		`c:\ws\repo\app\src\main.c`:        "src/main.c",
		"C:/ws/repo/app/../drivers/acme.c": "drivers/acme.c",
		"C:/ws/zephyr/drivers/gpio.c":      "zephyr/drivers/gpio.c",
		"D:/sdk/libc.c":                    "D:/sdk/libc.c",
	} {
		if got := b.Place(file, 0, "").File; got != want {
			t.Errorf("%s became %s, want %s", file, got, want)
		}
	}
}
