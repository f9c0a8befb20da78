package buildlog

import (
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
)

// sampleLogs are whole logs, one for each program that words the error.
func sampleLogs() map[string]string {
	command := "ccache /opt/sdk/bin/gcc" + strings.Repeat(" -Wl,--some-option -lsome_library", 20)
	return map[string]string{
		"GCC": "FAILED: CMakeFiles/app.dir/main.c.obj\n" + command + ` -c main.c
In file included from /project/application/src/main.c:1:
/project/zephyr/include/zephyr/device.h:96:41: error: ‘__device_dts_ord_23’ undeclared here (not in a function); did you mean ‘__device_dts_ord_2’?
   96 | #define NAME(id) JOIN(__device_, id)
/project/application/src/main.c:17:3: note: in expansion of macro ‘DEVICE_DT_GET’
ninja: build stopped: subcommand failed.`,
		"GNU ld": "FAILED: zephyr/zephyr_pre0.elf\n" + command + " && :\n" +
			"/opt/sdk/bin/../lib/gcc/arm-zephyr-eabi/bin/ld.bfd: app/libapp.a(main.c.obj): in function `main':\n" +
			"/project/application/src/main.c:17: undefined reference to `__device_dts_ord_23'\ncollect2: error: ld returned 1 exit status",
		"lld": command + ` && :
ld.lld: error: undefined symbol: __device_dts_ord_23
>>> referenced by main.c:17 (/project/application/src/main.c:17)`,
	}
}

func expectSample(t *testing.T, change string, log io.Reader) {
	t.Helper()
	got, err := Read(log)
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, p := range got.Problems {
		found = append(found, p.Symbol)
		for _, r := range p.References {
			found = append(found, fmt.Sprintf("%s:%d", r.File, r.Line))
		}
	}
	if want := []string{"__device_dts_ord_23", "/project/application/src/main.c:17"}; !slices.Equal(found, want) || len(got.Failures) > 0 {
		t.Errorf("%s: got %q and %q", change, found, got.Failures)
	}
}

func eachLine(log string, change func(string) string) io.Reader {
	var changed strings.Builder
	for line := range strings.SplitSeq(log, "\n") {
		changed.WriteString(change(line) + "\n")
	}
	return strings.NewReader(changed.String())
}

func wrap[T byte | rune](line []T, width int, text func([]T) string) string {
	var rows []string
	for row := range slices.Chunk(line, width) {
		rows = append(rows, text(row))
	}
	return strings.Join(rows, "\r\n")
}

func TestLogWrappedAtAnyColumn(t *testing.T) {
	for name, log := range sampleLogs() {
		for width := 30; width <= 160; width++ {
			expectSample(t, fmt.Sprint(name, " at character ", width), eachLine(log, func(line string) string {
				return wrap([]rune(line), width, func(row []rune) string { return string(row) })
			}))
			expectSample(t, fmt.Sprint(name, " at byte ", width), eachLine(log, func(line string) string {
				return wrap([]byte(line), width, func(row []byte) string { return string(row) })
			}))
		}
	}
}

func TestOneMessageBrokenAnywhere(t *testing.T) {
	const message = "/project/application/src/main.c:17: undefined reference to `__device_dts_ord_23'"
	for at := len(message)/2 + 1; at < len(message); at++ {
		expectSample(t, message[:at], strings.NewReader(message[:at]+"\n"+message[at:]))
	}
	for at := strings.Index(message, "__") + 1; at < len(message)-1; at++ {
		expectSample(t, message[:at], strings.NewReader(strings.Repeat("long ", 200)+"\n"+message[:at]+" \n  "+message[at:]))
	}
}

func TestQuotesInAnotherCodePage(t *testing.T) {
	for _, quotes := range [][2]string{
		{"ΓÇÿ", "ΓÇÖ"}, {"â€˜", "â€™"}, {"\x91", "\x92"}, {"?", "?"}, {"\ufffd\ufffd\ufffd", "\ufffd\ufffd\ufffd"}, {"", ""},
		{`\xe2\x80\x98`, `\xe2\x80\x99`}, {`\u2018`, `\u2019`}, {"&#8216;", "&#8217;"}, {"« ", " »"},
	} {
		expectSample(t, quotes[0], strings.NewReader(strings.NewReplacer("‘", quotes[0], "’", quotes[1]).Replace(sampleLogs()["GCC"])))
	}
	expectSample(t, "GBK", strings.NewReader(strings.NewReplacer("‘_", "鈥榑", "’ ", "鈥?").Replace(sampleLogs()["GCC"])))
}

func TestPrefixesOfServicesAreDropped(t *testing.T) {
	for name, log := range sampleLogs() {
		for _, prefix := range []string{
			"Build (nrf52840dk)\tRun west build\t\ufeff2025-01-02T03:04:05.6789012Z ", "2025-01-02T03:04:05.678Z ##[error]", "##[error]",
			"#12 34.56 ", "34.56 ", "builder-1  | ", "[2025-01-02T03:04:05.678Z] ", "03:04:05 ", "2025-01-02T03:04:05.678Z 01E ",
			"job\tstep\t2025-01-02T03:04:05Z #7 0.5 ", "::error::",
		} {
			expectSample(t, name+" after "+prefix, eachLine(log, func(line string) string { return prefix + line }))
		}
	}
}

func TestUTF16IsReadInPieces(t *testing.T) {
	var little, big []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + strings.Repeat("🙂 filler\r\n", 5000) + sampleLogs()["GCC"])) {
		little, big = append(little, byte(unit), byte(unit>>8)), append(big, byte(unit>>8), byte(unit))
	}
	expectSample(t, "little-endian", iotest.OneByteReader(strings.NewReader(string(little))))
	expectSample(t, "big-endian", strings.NewReader(string(big)))
}

// watched repeats a text, and notes the most memory that is in use meanwhile.
type watched struct {
	text   string
	read   int
	mostIn uint64
}

func (w *watched) Read(p []byte) (int, error) {
	const interval = 4 << 20
	n := copy(p, w.text[w.read%len(w.text):])
	if w.read += n; w.read%interval < n {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		w.mostIn = max(w.mostIn, stats.HeapAlloc)
	}
	return n, nil
}

func TestMemoryDoesNotGrowWithTheLog(t *testing.T) {
	for _, text := range []string{"[1/9] Building C object zephyr/CMakeFiles/zephyr.dir/lib/some_file.c.obj\n", strings.Repeat("one endless line ", 1000)} {
		filler := &watched{text: text}
		expectSample(t, text[:9], io.MultiReader(io.LimitReader(filler, 20<<20), strings.NewReader("\n"+sampleLogs()["GNU ld"])))
		if filler.mostIn > 6<<20 {
			t.Errorf("%d bytes were in use", filler.mostIn)
		}
	}
}

func TestNameWithoutClosingQuoteIsDoubted(t *testing.T) {
	got, _ := Read(strings.NewReader("a.c:1: undefined reference to `__device_dts_ord_2\nninja: build stopped"))
	if len(got.Problems) != 1 || !got.Problems[0].Cut {
		t.Errorf("got %+v", got.Problems)
	}
}

func TestOtherFailures(t *testing.T) {
	for log, want := range map[string][]Failure{
		"/sdk/ld.bfd: region `RAM' overflowed by 8 bytes\ncollect2: error: ld returned 1 exit status": {{RegionFull, "", "region `RAM' overflowed by 8 bytes"}},
		"devicetree error: a.overlay:1: parse error <here>\nCMake Error at dts.cmake:3 (message):":    {{Devicetree, "", "devicetree error: a.overlay:1: parse error <here>"}},
		"FAILED: zephyr/x.bin\nTraceback (most recent call last):":                                    {{Other, "", "FAILED: zephyr/x.bin"}},
		"FAILED: a.o\na.c:1:2: error: expected ';'\n    1 | puts(\"x: error: DT_N_S_a\")":             {{Other, "", "a.c:1:2: error: expected ';'"}},
		"[1/2] Building error.c.obj\na.c:1:2: warning: unused variable 'error'":                       nil,
	} {
		got, _ := Read(strings.NewReader(log))
		if diff := cmp.Diff(&Log{Failures: want}, got); diff != "" {
			t.Errorf("%s: %s", log, diff)
		}
	}
}
