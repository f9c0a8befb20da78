package devhandles_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/devhandles"
	"zpost/elfparse"
	"zpost/internal/dt"
	"zpost/internal/dt/edt"
	"zpost/internal/firmware"
)

// patchable is a link of one of the compiled builds.
type patchable struct {
	file  []byte
	table *devhandles.Table
	dir   string
}

func openPatchable(t *testing.T, build, name string) patchable {
	t.Helper()
	dir := filepath.Join("..", "testdata", "builds", build, "zephyr")
	file, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return patchable{file: file, table: tableOfBytes(t, file), dir: dir}
}

func tableOfBytes(t *testing.T, file []byte) *devhandles.Table {
	t.Helper()
	img, err := elfparse.Parse("image.elf", bytes.Clone(file))
	if err != nil {
		t.Fatal(err)
	}
	table, err := devhandles.Read(img)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func (p patchable) patch(t *testing.T, file []byte) ([]devhandles.Change, error) {
	t.Helper()
	tree, err := edt.Read(filepath.Join(p.dir, "edt.pickle"), dt.NoLevelBits)
	if err != nil {
		t.Fatal(err)
	}
	result, err := p.table.Compute(firmware.Graph{Tree: tree}, devhandles.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Patch(file)
}

func TestPatchGivesTheFinalLinksArrays(t *testing.T) {
	for _, build := range []string{
		"arm", "armeb", "riscv64", "x86_64", "arm64-clang", "lto", "relocatable-32", "relocatable-64", "dynamic-deps", "mutable",
		"dialect-a", "dialect-b", "dialect-c", "dialect-d", "dialect-e",
	} {
		t.Run(build, func(t *testing.T) {
			name := "zephyr_pre0.elf"
			if build == "dialect-a" || build == "dialect-b" {
				name = "zephyr_prebuilt.elf"
			}
			first, final := openPatchable(t, build, name), openPatchable(t, build, "zephyr.elf")
			patched := bytes.Clone(first.file)
			changes, err := first.patch(t, patched)
			if err != nil {
				t.Fatal(err)
			}
			for i, got := range tableOfBytes(t, patched).Entries {
				if got.FirstPass || got.Unterminated {
					t.Errorf("%s is not a final array", got.Deps.Name)
				}
				if diff := cmp.Diff(final.table.Entries[i].Stored, got.Stored); diff != "" {
					t.Errorf("%s (-linked +patched):\n%s", got.Deps.Name, diff)
				}
			}
			for _, c := range changes {
				copy(patched[c.Offset:c.Offset+c.Device.Deps.Size], first.file[c.Offset:])
			}
			if !bytes.Equal(patched, first.file) {
				t.Error("bytes outside the arrays changed")
			}
		})
	}
}

func TestPatchChangesNothingOnAnError(t *testing.T) {
	for _, tc := range []struct {
		name, build, link, want string
		spoil                   func(file []byte) []byte
	}{
		{"array outgrows its slot", "outgrown-slot", "zephyr_pre0.elf", "needs 5 entries (10 bytes) and its slot has 4 (8 bytes)", bytes.Clone},
		{"final image", "arm", "zephyr.elf", "later link stage", bytes.Clone},
		{"shorter file", "arm", "zephyr_pre0.elf", "the file changed", func(file []byte) []byte { return file[:64] }},
		{"other file", "arm", "zephyr_pre0.elf", "the file changed", func(file []byte) []byte { return file[2:] }},
	} {
		t.Run(tc.name, func(t *testing.T) {
			p := openPatchable(t, tc.build, tc.link)
			file := tc.spoil(p.file)
			before := bytes.Clone(file)
			if _, err := p.patch(t, file); err == nil || !strings.Contains(err.Error(), tc.want) {
				t.Errorf("got error %v, want one with %q", err, tc.want)
			}
			if !bytes.Equal(file, before) {
				t.Error("the file changed")
			}
		})
	}
}

func TestPatchRefusesOverlappingArrays(t *testing.T) {
	p := openPatchable(t, "arm", "zephyr_pre0.elf")
	// The two UARTs now share the first one's array, but need different handles in it.
	modem, console := &p.table.Entries[5], &p.table.Entries[6]
	ordinal := console.Ordinal
	*console = *modem
	console.Ordinal = ordinal
	if _, err := p.patch(t, p.file); err == nil || !strings.Contains(err.Error(), "share the array") {
		t.Errorf("got error %v, want one about a shared array", err)
	}
}
