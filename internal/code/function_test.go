package code

import (
	"errors"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/elfparse"
)

func open(t *testing.T, path string) *elfparse.Image {
	t.Helper()
	img, err := elfparse.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = img.Close() })
	return img
}

// The names in testdata/functions.c say what each function returns.
func TestConstantAgainstCompilers(t *testing.T) {
	images, _ := filepath.Glob("testdata/*.elf")
	if len(images) == 0 {
		t.Fatal("no images in testdata")
	}
	for _, path := range images {
		t.Run(filepath.Base(path), func(t *testing.T) {
			img, checked := open(t, path), 0
			for _, sym := range img.Symbols() {
				if sym.Kind != elfparse.SymbolFunction || strings.HasPrefix(sym.Name, "OUTLINED_") {
					continue
				}
				checked++
				word, _, _ := strings.Cut(sym.Name, "_")
				want, err := strconv.Atoi(strings.NewReplacer("minus", "-", "plus", "").Replace(word))
				if got, isConstant := Constant(img, sym.Addr); isConstant != (err == nil) || int(got) != want {
					t.Errorf("%s: got %d, %t", sym.Name, got, isConstant)
				}
			}
			if checked < 50 {
				t.Errorf("only %d functions", checked)
			}
		})
	}
}

func listing(t *testing.T, image, function string) ([]string, error) {
	t.Helper()
	img := open(t, "testdata/"+image)
	sym, found := img.Symbol(function)
	if !found {
		t.Fatalf("%s has no %s", image, function)
	}
	lines, err := Disassemble(img, sym.Addr)
	var texts []string
	for _, line := range lines {
		texts = append(texts, line.Text)
	}
	return texts, err
}

func TestDisassemble(t *testing.T) {
	for _, test := range []struct {
		image, function string
		want            []string
	}{
		{"gcc-m4.elf", "minus134_narrow_Os", []string{"mvn.w r0, #133", "bx lr"}},
		{"gcc-m0.elf", "minus88_plain_Os", []string{"movs r0, #88", "negs r0, r0", "bx lr"}},
		{"gcc-xtensa.elf", "minus88_plain_Os", []string{"movi a2, -88", "ret.n"}},
		{"gcc-a32.elf", "work_negated_Os", []string{"rsb r0, r0, #0", "bx lr"}},
		{"gcc-rv32.elf", "work_second_Os", []string{"addi a0,a1,-88", "ret"}},
		{"gcc-x86_64.elf", "minus88_plain_O2", []string{"endbr64", "mov $-0x58,%eax", "retq"}},
	} {
		got, err := listing(t, test.image, test.function)
		if diff := cmp.Diff(test.want, got); err != nil || diff != "" {
			t.Errorf("%s %s: %v\n%s", test.image, test.function, err, diff)
		}
	}
	if got, _ := listing(t, "clang-a64.elf", "work_thunk_O2"); !strings.HasSuffix(strings.Join(got, ";"), " <work_target_O2>") {
		t.Errorf("the jump does not name its target: %q", got)
	}
	if _, err := listing(t, "gcc-m4.elf", "work_store_Os"); !errors.Is(err, ErrNotDecoded) {
		t.Errorf("Thumb code that is no stub gives %v", err)
	}
}

// No image in testdata has these: Xtensa's register windows, and what differs between RV32 and RV64.
func TestEncodings(t *testing.T) {
	for _, test := range []struct {
		machine    machine
		code, want string
	}{
		{xtensaMachine(), "\x36\x41\x00", "entry a1, 32"},
		{xtensaMachine(), "\x1d\xf0", "retw.n"},
		{riscvMachine(4), "\x11\x20", "jal 4"},
		{riscvMachine(8), "\x05\x25", "addiw a0,a0,1"},
		{riscvMachine(4), "\x48\x61", "flw f10,4(a0)"},
		{riscvMachine(4), "\x2a\xe2", "fsw f10,4(sp)"},
	} {
		if got := test.machine.decode([]byte(test.code), 0); got.text != test.want || got.size != len(test.code) {
			t.Errorf("%s % x: got %q of %d bytes, want %q", test.machine.name, test.code, got.text, got.size, test.want)
		}
	}
}
