package code

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/elfparse"
)

func open(t *testing.T, path string) *Program {
	t.Helper()
	img, err := elfparse.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = img.Close() })
	p, err := New(img)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// The names in testdata/functions.c say what each function returns.
func TestConstantAgainstCompilers(t *testing.T) {
	images, _ := filepath.Glob("testdata/*.elf")
	if len(images) == 0 {
		t.Fatal("no images in testdata")
	}
	for _, path := range images {
		t.Run(filepath.Base(path), func(t *testing.T) {
			p, checked := open(t, path), 0
			for _, sym := range p.Image.Symbols() {
				if sym.Kind != elfparse.SymbolFunction || strings.HasPrefix(sym.Name, "OUTLINED_") {
					continue
				}
				checked++
				word, _, _ := strings.Cut(sym.Name, "_")
				want, err := strconv.Atoi(strings.NewReplacer("minus", "-", "plus", "").Replace(word))
				if got, isConstant := p.OnlyReturns(sym.Addr); isConstant != (err == nil) || int(got) != want {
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
	p := open(t, "testdata/"+image)
	sym, found := p.Image.Symbol(function)
	if !found {
		t.Fatalf("%s has no %s", image, function)
	}
	lines, err := p.Disassemble(sym.Addr)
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
		{"gcc-m4.elf", "minus134_narrow_Os", []string{"mvn r0, #133", "bx lr"}},
		{"gcc-m0.elf", "minus88_plain_Os", []string{"movs r0, #88", "rsbs r0, r0, #0", "bx lr"}},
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
}

// The fixture's marks of data are left out, so only the load tells of the literal.
func TestALiteralIsNoInstruction(t *testing.T) {
	p, pools := open(t, "testdata/gcc-m0.elf"), 0
	marks := p.markers
	p.markers = nil
	for _, mark := range marks {
		f := p.FunctionAt(mark.Addr)
		if mark.Kind != 'd' || f == nil {
			continue
		}
		pools++
		lines, _ := p.Disassemble(f.Addr)
		if !slices.ContainsFunc(lines, func(l Line) bool { return l.Addr == mark.Addr && l.Text == "(data)" }) {
			t.Errorf("%s: the literal at %#x is read as code", f.Name, mark.Addr)
		}
	}
	if pools == 0 {
		t.Error("the fixture has no literals")
	}
}
