package buildlog

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type logCase struct {
	name, log string
	want      []*Problem
}

// logCases spell a backquote as ´, which a raw string can hold.
func logCases() []logCase {
	const symbol = "__device_dts_ord_12"
	one := func(p Problem) []*Problem {
		p.Symbol = symbol
		return []*Problem{&p}
	}
	at := func(references ...Reference) []*Problem { return one(Problem{References: references}) }
	cases := []logCase{
		{"GNU ld", `/opt/sdk/bin/../arm-zephyr-eabi/bin/ld.bfd: app/libapp.a(main.c.obj): in function ´main':
/my app/main.c:7: undefined reference to ´__device_dts_ord_12'
/opt/sdk/bin/ld.bfd: /my app/main.c:7: undefined reference to ´__device_dts_ord_12'
/opt/sdk/bin/ld.bfd: libflash.a(nor.c.obj):(.rodata.pins__device_dts_ord_3+0x4): undefined reference to ´__device_dts_ord_12'
/opt/sdk/bin/ld.bfd: libled.a(led.c.obj):/z/led.c:30: undefined reference to ´__device_dts_ord_12'
/opt/sdk/bin/ld.bfd: a.o:a.c:(.text+0x42): more undefined references to ´__device_dts_ord_12' follow`,
			at(Reference{Object: "app/libapp.a(main.c.obj)", Function: "main", File: "/my app/main.c", Line: 7},
				Reference{Object: "libflash.a(nor.c.obj)", Section: ".rodata.pins__device_dts_ord_3"},
				Reference{Object: "libled.a(led.c.obj)", File: "/z/led.c", Line: 30})},
		{"GNU ld on Windows", `c:/sdk/bin/ld.bfd.exe: app/libapp.a(main.c.obj): in function ´ns::run(int)':` + "\r\n" +
			`C:\app\main.c:7:(.text.run+0x20): undefined reference to ´__device_dts_ord_12'` + "\r\n",
			at(Reference{Object: "app/libapp.a(main.c.obj)", Function: "ns::run(int)", File: `C:\app\main.c`, Line: 7})},
		{"GNU ld in German", "/usr/bin/ld: a.o:(.data+0x0): undefinierter Verweis auf »__device_dts_ord_12«",
			at(Reference{Object: "a.o", Section: ".data"})},
		{"gold", "/src/a.c:7: error: undefined reference to '__device_dts_ord_12'", at(Reference{File: "/src/a.c", Line: 7})},
		{"lld in colour, through CI", "2025-01-02T03:04:05.678Z ld.lld: \x1b[0;31merror: \x1b[0mundefined symbol: __device_dts_ord_12" + `
2025-01-02T03:04:05.678Z >>> referenced by a.c:7 (/src/a.c:7)
>>>               a.o:(main) in archive liba.a
>>> referenced by b.c
>>>               b.o:(.rodata+0x8)
>>> referenced 5 more times
>>> did you mean: __device_dts_ord_13
>>> defined in: c.o
ld.lld: error: undefined symbol: other
>>> referenced by d.c:1`,
			at(Reference{Object: "liba.a(a.o)", Function: "main", File: "/src/a.c", Line: 7}, Reference{Object: "b.o", Section: ".rodata", File: "b.c"})},
		{"GCC", `FAILED: [code=1] CMakeFiles/app.dir/main.c.obj
gcc -I/src/build/radio/zephyr/include/generated -c main.c
/z/include/zephyr/device.h:96:41: ` + "\x1b[01;31m\x1b[Kerror: \x1b[m\x1b[K‘\x1b[01m\x1b[K__device_dts_ord_12\x1b[m\x1b[K’" + ` undeclared; did you mean ‘__device_dts_ord_2’?
   96 | #define NAME(id) JOIN(__device_, id)
/z/include/zephyr/device.h:314:34: note: in expansion of macro ‘NAME’
/app/main.c:9:3: note: in expansion of macro ‘DEVICE_DT_GET’
/app/main.c:20:1: note: in expansion of macro ‘OUTER’`,
			one(Problem{Image: "radio", Undeclared: true, References: []Reference{{Object: "CMakeFiles/app.dir/main.c.obj", File: "/app/main.c", Line: 9}}})},
		{"clang", `a.c:4:11: error: use of undeclared identifier '__device_dts_ord_12'; did you mean '__device_dts_ord_2'?
<scratch space>:2:1: note: expanded from here
a.c:3:12: note: '__device_dts_ord_2' declared here
extern int __device_dts_ord_2;`,
			one(Problem{Undeclared: true, References: []Reference{{File: "a.c", Line: 4}}})},
		{"defined twice", "ld: libb.a(b.c.obj):/z/b.c:5: multiple definition of ´__device_dts_ord_12'; liba.a(a.c.obj):/z/a.c:9: first defined here",
			one(Problem{Duplicate: true, References: []Reference{{Object: "libb.a(b.c.obj)", File: "/z/b.c", Line: 5}, {Object: "liba.a(a.c.obj)", File: "/z/a.c", Line: 9}}})},
		{"defined twice, by lld", "ld.lld: error: duplicate symbol: __device_dts_ord_12\n>>> defined at b.c:1\n>>>   b.o:(__device_dts_ord_12)",
			one(Problem{Duplicate: true, References: []Reference{{Object: "b.o", File: "b.c", Line: 1}}})},
		{"defined twice, by gold", "/usr/bin/ld.gold: error: c.o: multiple definition of '__device_dts_ord_12'",
			one(Problem{Duplicate: true, References: []Reference{{Object: "c.o"}}})},
		{"sysbuild, in a terminal", "[1/9] Performing build step for 'boot'\rError: L6218E: Undefined symbol __device_dts_ord_12 (referred from a.o).",
			one(Problem{Image: "boot"})},
		{"other errors", `a.c:1:1: error: 'x' undeclared; did you mean '__device_dts_ord_2'?
ld: a.o:(.data.__device_dts_ord_2+0x0): undefined reference to ´init'
ld: a.o: warning: relocation against ´__device_dts_ord_2' in read-only section`, nil},
	}
	for i := range cases {
		cases[i].log = strings.ReplaceAll(cases[i].log, "´", "`")
	}
	return cases
}

func TestRead(t *testing.T) {
	for _, c := range logCases() {
		got, err := Read(strings.NewReader(c.log))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(c.want, got.Problems); diff != "" {
			t.Errorf("%s: %s", c.name, diff)
		}
	}
}

func TestLogLimits(t *testing.T) {
	var many, long strings.Builder
	for i := range maxProblems + 1 {
		fmt.Fprintf(&many, "undefined symbol: __device_dts_ord_%d\n", i)
	}
	for i := range 200 {
		fmt.Fprintf(&long, "undefined symbol: __device_DT_N_%d%s\n", i, strings.Repeat("x", maxKeptSize/190))
	}
	for _, log := range []string{many.String(), long.String()} {
		if _, err := Read(strings.NewReader(log)); err == nil || !strings.Contains(err.Error(), "over the limit") {
			t.Errorf("got %v", err)
		}
	}
}

func TestWithoutEscapes(t *testing.T) {
	for _, line := range []string{"\x1b[01;31m\x1b[Ka\x1b[m b", "\x1b]8;;file:x\aa\x1b]8;;\a b", "\x1b]8;;file:x\x1b\\a b\x1b["} {
		if got := logPatterns().plain(line); got != "a b" {
			t.Errorf("%q: got %q", line, got)
		}
	}
}

// FuzzRead holds that every symbol found is a name.
func FuzzRead(f *testing.F) {
	for _, c := range logCases() {
		f.Add(c.log)
	}
	f.Fuzz(func(t *testing.T, text string) {
		log, err := Read(strings.NewReader(text))
		if err != nil {
			return // over a limit
		}
		for _, p := range log.Problems {
			if p.Symbol == "" || strings.Trim(p.Symbol, nameCharacters) != "" {
				t.Errorf("found %q", p.Symbol)
			}
		}
	})
}
