package iterable_test

import (
	"errors"
	"fmt"
	"log"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/elfparse"
	"zpost/iterable"
)

func ExampleLists() {
	img, err := elfparse.Open("../testdata/builds/arm/zephyr/zephyr.elf")
	if err != nil {
		log.Fatal(err)
	}
	defer img.Close() //nolint:errcheck // only read from
	for _, list := range iterable.Lists(img) {
		if list.Name != "shell_command" {
			continue
		}
		layout, err := list.Layout()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d of %s, %d bytes of ROM\n", layout.Count, layout.TypeName(), list.ROM)
	}
	// Output: 2 of struct shell_command, 24 bytes of ROM
}

func openImage(t *testing.T, path string) *elfparse.Image {
	t.Helper()
	img, err := elfparse.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = img.Close() })
	return img
}

func TestEveryShapeOfList(t *testing.T) {
	want := map[string]string{
		"item":        "2 entries, ROM 24, RAM 0: 2 of struct item, align 4, gaps []",
		"unused":      "0 entries, ROM 0, RAM 0: 0 of struct unused, align 4, gaps []",
		"in_ram":      "1 entries, ROM 12, RAM 12: 1 of struct item, align 4, gaps []",
		"in_flash":    "1 entries, ROM 12, RAM 0: 1 of struct item, align 4, gaps []",
		"arrays":      "2 entries, ROM 48, RAM 48: 4 of struct item, align 4, gaps []",
		"wrapped":     "2 entries, ROM 24, RAM 0: 2 of struct item, align 4, gaps []",
		"packed":      "2 entries, ROM 10, RAM 0: 2 of struct tight, align 1, gaps []",
		"unnamed":     "1 entries, ROM 24, RAM 0: 2 of struct item, align 4, gaps []",
		"log_const":   "1 entries, ROM 12, RAM 0: 1 of struct item, align 4, gaps []",
		"first":       "1 entries, ROM 12, RAM 0: 1 of struct item, align 4, gaps []",
		"second":      "1 entries, ROM 12, RAM 0: 1 of struct item, align 4, gaps []",
		"cut":         "1 entries, ROM 12, RAM 0: 1 of struct item, align 4, gaps []",
		"handmade":    "1 entries, ROM 12, RAM 0: 1 of struct item, align 4, gaps []",
		"misaligned":  "1 entries, ROM 8, RAM 0: 1 of struct wide, align 8, gaps []",
		"k_timer":     "1 entries, ROM 8, RAM 0: 1 of struct wide, align 8, gaps []",
		"skipping":    "2 entries, ROM 16, RAM 0: 2 of struct other, align 4, gaps [{4 8}]",
		"subaligned":  "2 entries, ROM 6, RAM 0: 2 of struct small, align 2, gaps [{2 2}]",
		"partial":     "1 entries, ROM 16, RAM 0: 1 of struct item, align 4, gaps [{12 4}]",
		"early_start": "1 entries, ROM 12, RAM 0: 1 of struct wide, align 8, gaps [{0 4}]",
		"strings":     "irregular",
		"mixed":       "irregular",
		"records":     "irregular",
	}
	for _, file := range []string{"testdata/lists-32.elf", "testdata/lists-64.elf"} {
		got := map[string]string{}
		for _, list := range iterable.Lists(openImage(t, file)) {
			layout, err := list.Layout()
			if errors.Is(err, iterable.ErrIrregular) {
				got[list.Name] = "irregular"
				continue
			}
			if err != nil {
				t.Fatalf("%s: %s: %v", file, list.Name, err)
			}
			for i := range layout.Gaps {
				layout.Gaps[i].Addr -= list.Start
			}
			got[list.Name] = fmt.Sprintf("%d entries, ROM %d, RAM %d: %d of %s, align %d, gaps %v",
				len(list.Entries), list.ROM, list.RAM, layout.Count, layout.TypeName(), layout.Align, layout.Gaps)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", file, diff)
		}
	}
}

func TestOrphans(t *testing.T) {
	img := openImage(t, "testdata/lists-64.elf")
	got := map[string]string{}
	for _, orphan := range iterable.Orphans(img, iterable.Lists(img)) {
		got[orphan.Symbol.Name] = orphan.List + " in " + orphan.Section.Name
	}
	want := map[string]string{
		"cut_b":         "cut in cut_area",
		"handmade_pair": "handmade in .handmade",
		"forgotten_a":   "forgotten in ._forgotten.static.forgotten_a",
		"forgotten_b":   "forgotten in ._forgotten.static.forgotten_b",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLayoutNeedsDebugInformation(t *testing.T) {
	lists := iterable.Lists(openImage(t, "../testdata/builds/dwarf-none/zephyr/zephyr.elf"))
	if _, err := lists[0].Layout(); !errors.Is(err, elfparse.ErrNoDWARF) {
		t.Errorf("the layout of %s gives %v", lists[0].Name, err)
	}
}
