package check

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"zpost/internal/firmware"
)

// FuzzRun takes damaged images all the way to findings. It overwrites a stretch
// of a sound image, as random bytes would never get past the ELF header.
func FuzzRun(f *testing.F) {
	var images [][]byte
	for _, path := range []string{fixtures + "/arm/zephyr/zephyr.elf", fixtures + "/relocatable-64/zephyr/zephyr.elf", "../../iterable/testdata/lists-32.elf"} {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for i := range 8 {
			f.Add(uint8(len(images)), uint32(len(data)/8*i+100), []byte{0xff, 0xff, 0xff, 0x7f, 0, 0, 0, 0})
		}
		images = append(images, data)
	}
	path := filepath.Join(f.TempDir(), "zephyr.elf")
	f.Fuzz(func(t *testing.T, which uint8, offset uint32, damage []byte) {
		data := append([]byte{}, images[int(which)%len(images)]...)
		copy(data[int(offset)%len(data):], damage)
		if err := os.WriteFile(path, data, 0o644); err != nil {
			t.Fatal(err)
		}
		b := firmware.OpenImage(path, firmware.Options{Pickle: fixtures + "/arm/zephyr/edt.pickle"})
		defer b.Close()
		if _, err := Run(b, Rules()); errors.Is(err, errInternal) {
			t.Fatal(err)
		}
	})
}
