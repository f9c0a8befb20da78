package boot

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"zpost/elfparse"
	"zpost/internal/read/linkmap"
)

func fixture(tb testing.TB, name string) (*elfparse.Image, string) {
	tb.Helper()
	dir := "../../../testdata/builds/" + name + "/zephyr/"
	img, err := elfparse.Open(dir + "zephyr.elf")
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = img.Close() })
	text, err := os.ReadFile(dir + "zephyr.map")
	if err != nil {
		tb.Fatal(err)
	}
	return img, string(text)
}

func priorities(img *elfparse.Image, text string) (numbers []int, err error) {
	m, err := linkmap.Parse("zephyr.map", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	places, err := placesIn(m, img)
	for _, place := range places {
		numbers = append(numbers, place.Priority)
	}
	return numbers, err
}

func TestPriorities(t *testing.T) {
	board := []int{0, 1, 5, 30, 40, 40, 50, 50, 0, 30, 35, 50, 55, 70, 80, 82, 84, 90, 95, 90}
	inverted := []int{0, 1, 5, 30, 40, 40, 50, 50, 0, 30, 35, 40, 50, 55, 70, 82, 84, 90, 95, 90}
	for name, want := range map[string][]int{
		"arm": board, "armeb": board, "riscv64": board, "arm64-clang": board, "dialect-d": board,
		"x86_64":    slices.Delete(slices.Clone(board), 16, 17), // the deferred device lies outside the levels
		"inversion": inverted, "inversion-lto": inverted, "inversion-long-sections": inverted,
	} {
		img, text := fixture(t, name)
		for form, text := range map[string]string{
			"plain":      text,
			"CRLF":       strings.ReplaceAll(text, "\n", "\r\n"),
			"translated": strings.Replace(text, "Linker script and memory map", "Skript des Linkers und Speicherbelegung", 1),
			"long line":  text + strings.Repeat("x", 200_000) + "\n",
		} {
			if got, err := priorities(img, text); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s, %s: got %v, %v; want %v", name, form, got, err, want)
			}
		}
	}
}

func TestMapOfAnotherLink(t *testing.T) {
	img, text := fixture(t, "inversion")
	_, swapped := fixture(t, "inversion-swapped") // every section has the same size and address
	_, larger := fixture(t, "arm")
	withoutDevices := regexp.MustCompile(`(?m)^.*__device_dts_ord_.*\n`)
	for want, text := range map[string]string{
		"has another address":             swapped,
		"where the image has __init___de": withoutDevices.ReplaceAllString(swapped, ""),
		"has another size":                larger,
		"it lists 8 of the 20":            text[:strings.Index(text, " .z_init_PRE_KERNEL_2_P_0")],
		"of kernel/other.c.obj where":     strings.ReplaceAll(text, "kernel/services.c.obj", "kernel/other.c.obj"),
		"in PRE_KERNEL_2":                 strings.Replace(text, " .z_init_PRE_KERNEL_2_P_0", " .z_init_POST_KERNEL_P_0", 1),
		"not a link map":                  "hello\n",
	} {
		if got, err := priorities(img, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, %v; want an error with %q", got, err, want)
		}
	}
}

func TestDiscardedSectionsDoNotCount(t *testing.T) {
	img, text := fixture(t, "arm")
	const discarded = " .z_init_POST_KERNEL_P_1_SUB_0_\n                0x00000000        0x8 unused.c.obj\n"
	if _, err := priorities(img, "Discarded input sections\n\n"+discarded+text+"\n/DISCARD/\n"+discarded); err != nil {
		t.Error(err)
	}
}

func FuzzMap(f *testing.F) {
	var images []*elfparse.Image
	for _, name := range []string{"arm", "arm64-clang"} {
		img, text := fixture(f, name)
		start := strings.LastIndexByte(text[:strings.Index(text, "initlevel")], '\n') + 1
		heading, _, _ := strings.Cut(text, "\n")
		f.Add(heading + "\n" + text[start:strings.Index(text, "__init_end")])
		images = append(images, img)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, img := range images {
			entries, _ := img.InitEntries()
			if got, err := priorities(img, text); err == nil && len(got) != len(entries) {
				t.Errorf("%d priorities for %d entries", len(got), len(entries))
			}
		}
	})
}
