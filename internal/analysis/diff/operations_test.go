package diff

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/internal/analysis/drivers"
	"zpost/internal/firmware"
)

const fixtures = "../../../testdata/builds/"

func open(t *testing.T, path string) *firmware.Build {
	t.Helper()
	b, err := firmware.Open(path, firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

// apiOf returns the bytes of a device's API struct, with the operations of the given indices.
func apiOf(operations []drivers.Operation, indices ...int) (data []byte) {
	for _, i := range indices {
		pointer := uint32(operations[i].Addr)
		if pointer != 0 {
			pointer |= 1 // Thumb
		}
		data = binary.LittleEndian.AppendUint32(data, pointer)
	}
	return data
}

func TestOperationsThatBecomeNullOrStubs(t *testing.T) {
	before := open(t, fixtures+"arm")
	device, err := before.FindDevice("gpio1")
	if err != nil {
		t.Fatal(err)
	}
	operations, err := drivers.Operations(before, device)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(fixtures+"arm")); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, "zephyr", "zephyr.elf")
	image, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	// The struct has two functions, a null and a stub.
	image = bytes.Replace(image, apiOf(operations, 0, 1, 2, 3), apiOf(operations, 2, 3, 0, 3), 1)
	if err := os.WriteFile(path, image, 0o666); err != nil {
		t.Fatal(err)
	}

	d, err := Of(before, open(t, dir))
	if err != nil {
		t.Fatal(err)
	}
	want := []Changed{{Identity{Device, "/soc/gpio@40011000"}, []Change{
		{Operation, "pin_configure", "implemented", "null"},
		{Operation, "port_get_raw", "implemented", "stub"},
		{Operation, "port_toggle_bits", "null", "implemented"},
	}}}
	if difference := cmp.Diff(want, d.Changed); difference != "" {
		t.Error(difference)
	}
}

func TestStubIsNoChangeWhereCodeIsNotRead(t *testing.T) {
	before := []drivers.Operation{{Name: "get", State: drivers.Stub}, {Name: "set", State: drivers.Implemented}}
	after := []drivers.Operation{{Name: "get", State: drivers.Implemented}, {Name: "set", State: drivers.Null}}
	want := []Change{{Operation, "set", "implemented", "null"}}
	if difference := cmp.Diff(want, operationChanges(before, after, false)); difference != "" {
		t.Error(difference)
	}
}
