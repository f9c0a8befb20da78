package debuginfo_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"zpost/elfparse"
	"zpost/internal/elf/debuginfo"
)

type fixture struct {
	*testing.T
	img  *elfparse.Image
	info *debuginfo.Info
}

func fixturePaths(t testing.TB) []string {
	paths, err := filepath.Glob("testdata/*.elf")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no fixtures: %v", err)
	}
	return paths
}

func readFile(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func open(t *testing.T, path string) fixture {
	img, err := elfparse.Parse(path, readFile(t, path))
	if err != nil {
		t.Fatal(err)
	}
	info, err := img.Internals().Debug()
	if err != nil {
		t.Fatal(err)
	}
	return fixture{t, img, info}
}

func forEachFixture(t *testing.T, test func(fixture)) {
	for _, path := range fixturePaths(t) {
		t.Run(filepath.Base(path), func(t *testing.T) { test(open(t, path)) })
	}
}

func (f fixture) symbol(name string) elfparse.Symbol {
	s, ok := f.img.Symbol(name)
	if !ok {
		f.Fatalf("no symbol %s", name)
	}
	return s
}

func (f fixture) typeOf(name string) *debuginfo.Type {
	v, ok := f.info.VariableAt(f.symbol(name).Addr)
	if !ok || v.Type == nil {
		f.Fatalf("no variable %s", name)
	}
	return v.Type
}

func (f fixture) equal(what string, got, want any) {
	f.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		f.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// frameIn is the frame at the line of calls.c that has the function's mark.
func (f fixture) frameIn(function string) debuginfo.Frame {
	before, _, _ := strings.Cut(string(readFile(f, "testdata/calls.c")), "/* in "+function+" */")
	return debuginfo.Frame{Function: function, File: "/src/calls.c", Dir: "/src", Line: strings.Count(before, "\n") + 1}
}

// addressWith finds the first address in a function that has those frames.
func (f fixture) addressWith(function string, frames ...debuginfo.Frame) uint64 {
	s := f.symbol(function)
	for pc := s.Addr; pc < s.Addr+s.Size; pc++ {
		if slices.Equal(f.info.Frames(pc), frames) {
			return pc
		}
	}
	f.Fatalf("no address in %s has the frames %v", function, frames)
	return 0
}

func fieldNames(t *debuginfo.Type) (names []string) {
	for _, field := range t.Fields() {
		names = append(names, field.Name)
	}
	return names
}

func TestVariablesAreTheLinkedObjects(t *testing.T) {
	forEachFixture(t, func(f fixture) {
		var got, want [][2]uint64
		for _, v := range f.info.Variables() {
			got = append(got, [2]uint64{v.Addr, v.Size})
			if last, _ := f.info.VariableAt(v.Addr + v.Size - 1); last != v {
				f.Errorf("the last byte of %+v belongs to %+v", v, last)
			}
		}
		for _, s := range f.img.SymbolsIn(0, 1<<32) {
			if s.Kind == elfparse.SymbolObject {
				want = append(want, [2]uint64{s.Addr, s.Size})
			}
		}
		f.equal("addresses and sizes", got, want)
		if v, ok := f.info.VariableAt(4); ok {
			f.Errorf("a discarded variable is found: %+v", v)
		}
	})
}

func TestTypes(t *testing.T) {
	forEachFixture(t, func(f fixture) {
		word := uint64(f.img.WordSize())
		ports := f.typeOf("ports")
		port := ports.Elem().Elem()
		f.equal("ports", []any{ports.Kind, ports.Const, ports.Elem().Size}, []any{debuginfo.Array, true, 6 * word})
		f.equal("port", []any{port.Name, port.File(), port.Fields()[1].Offset}, []any{"port", "/src/port.h", word})

		api := port.Fields()[0].Type.Elem()
		f.equal("fields of the API", fieldNames(api), []string{"send", "print"})
		send, printer := api.Fields()[0].Type, api.Fields()[1].Type.Elem()
		f.equal("send", []any{send.Kind, send.Name, send.Elem().Kind, send.Elem().Variadic(), send.Elem().Elem().Size},
			[]any{debuginfo.Pointer, "send_t", debuginfo.Func, false, uint64(4)})
		f.equal("print", []any{printer.Variadic(), len(printer.Parameters()), printer.Elem() == nil}, []any{true, 1, true})
		f.equal("without a prototype", f.typeOf("old_style").Elem().Variadic(), true)

		derived := f.typeOf("derived")
		f.equal("fields of a class", fieldNames(derived), []string{"", "own"})
		f.equal("its base", derived.Fields()[0].Type.Key(), "Base/4")
	})
}

func TestAStructIsTheSameInEveryUnit(t *testing.T) {
	forEachFixture(t, func(f fixture) {
		hidden := f.typeOf("hidden")
		if declared := f.typeOf("ports").Elem().Elem().Fields()[1].Type.Elem(); declared != hidden {
			f.Errorf("the declaration gives %+v, the definition %+v", declared, hidden)
		}
		delay := f.typeOf("delay")
		f.equal("an anonymous struct", []string{delay.Name, delay.Key()}, []string{"delay_t", hidden.Fields()[1].Type.Key()})
		if delay.Key() == f.typeOf("amount").Key() {
			f.Errorf("two structs have the key %s", delay.Key())
		}
		f.equal("fields of a struct with two definitions", fieldNames(f.typeOf("ambiguous").Elem()), []string(nil))
	})
}

func TestFunctions(t *testing.T) {
	forEachFixture(t, func(f fixture) {
		s := f.symbol("outer")
		outer := f.info.Function(s.Addr)
		f.equal("outer", []any{outer.Name, outer.Unit, outer.Type.Variadic(), len(outer.Type.Parameters()), outer.Type.Elem().Size},
			[]any{"outer", "/src/calls.c", false, 2, uint64(4)})
		f.equal("its last byte", f.info.Function(s.Addr+s.Size-1) == outer, true)
		f.equal("print", f.info.Function(f.symbol("print").Addr).Type.Variadic(), true)
		f.equal("in data", f.info.Function(f.symbol("ports").Addr) == nil, true)

		method := f.info.Function(f.symbol("_ZN7Derived6methodER5twice").Addr).Type
		var targets []string
		for _, parameter := range method.Parameters() {
			targets = append(targets, parameter.Elem().Name)
		}
		f.equal("a method", []any{targets, method.Variadic()}, []any{[]string{"Derived", "twice"}, false})
	})
}

func TestFunctionThatGCCFolded(t *testing.T) {
	for _, path := range []string{"testdata/gcc2-arm.elf", "testdata/gcc5-rv64.elf", "testdata/gcc5-arm-lto.elf"} {
		f := open(t, path)
		addr := f.symbol("folded").Addr
		if _, indexed := f.info.Index().FunctionAt(addr); indexed {
			t.Fatalf("%s: the fixture gives the function an address", path)
		}
		folded := f.info.Function(addr)
		f.equal(path, []any{folded.Name, folded.Type.Parameters()[0].Elem().Name, len(folded.Locals(addr)), f.info.Frames(addr)[0].File},
			[]any{"folded", "port", 1, "/src/calls.c"})
	}
}

func TestSplitFunction(t *testing.T) {
	f := open(t, "testdata/gcc5-x86_64.elf")
	cold := f.symbol("outer.cold").Addr
	f.equal("the same function", f.info.Function(cold) == f.info.Function(f.symbol("outer").Addr), true)
	f.equal("the line of its call", f.info.Frames(cold)[0].Line, f.frameIn("outer").Line-3)
}

func TestCodeAtZeroIsToldFromDiscardedCode(t *testing.T) {
	forEachFixture(t, func(f fixture) {
		s, want := f.symbol("at_zero"), f.frameIn("at_zero")
		f.equal("its address", s.Addr, uint64(0))
		for pc := range s.Size {
			if got := f.info.Frames(pc); len(got) != 1 || got[0].Function != "at_zero" || max(got[0].Line-want.Line, want.Line-got[0].Line) > 1 {
				f.Errorf("at %#x: got %v", pc, got)
			}
		}
	})
}

func TestInlinedCalls(t *testing.T) {
	forEachFixture(t, func(f fixture) {
		pc := f.addressWith("outer", f.frameIn("inner"), f.frameIn("middle"), f.frameIn("outer"))
		outer := f.info.Function(pc)
		var targets []string
		for _, local := range outer.Locals(pc) {
			if target := local.Type.Elem(); target != nil {
				targets = append(targets, target.Name)
			}
			if !slices.Contains(outer.AllLocals(), local.Type) {
				f.Errorf("AllLocals lacks %+v", local.Type)
			}
		}
		if len(targets) != 5 {
			f.Fatalf("the locals point to %v", targets)
		}
		slices.Sort(targets[:2]) // within a scope, the order is the compiler's
		slices.Sort(targets[2:4])
		f.equal("what the locals point to", targets, []string{"port", "port_api", "amount_t", "port", "port"})
	})
}

func TestParametersStartInTheirRegisters(t *testing.T) {
	forEachFixture(t, func(f fixture) {
		s := f.symbol("outer")
		registersAt := func(pc uint64) (registers []uint8) {
			for _, local := range f.info.Function(pc).Locals(pc) {
				if local.InRegister && local.Offset == 0 {
					registers = append(registers, local.Register)
				}
			}
			return registers
		}
		want := map[string][]uint8{"arm": {0, 1}, "riscv": {10, 11}, "x86": {5, 4}}[f.img.Arch()]
		f.equal("at the start", registersAt(s.Addr), want)
		// They have moved to registers that the call before this place preserves.
		later := registersAt(f.addressWith("outer", f.frameIn("inner"), f.frameIn("middle"), f.frameIn("outer")))
		if len(later) == 0 || slices.Contains(later, want[0]) {
			f.Errorf("after a call they are in %v", later)
		}
	})
}

func TestNilKnowsNothing(t *testing.T) {
	var info *debuginfo.Info
	var void *debuginfo.Type
	_, found := info.VariableAt(0)
	function := info.Function(0)
	if found || info.Variables() != nil || info.Frames(0) != nil || function != nil || function.Locals(0) != nil || function.AllLocals() != nil {
		t.Error("a nil Info knows something")
	}
	if void.Elem() != nil || void.Fields() != nil || void.Parameters() != nil || void.Variadic() || void.Key()+void.File() != "" {
		t.Error("a nil Type knows something")
	}
}
