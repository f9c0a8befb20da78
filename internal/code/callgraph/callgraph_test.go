package callgraph

import (
	"bytes"
	"debug/elf"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"zpost/elfparse"
	"zpost/internal/code"
)

const builds = "../../../testdata/codefaults/builds/"

func graphOf(image []byte) (*Graph, error) {
	img, err := elfparse.Parse("image", image)
	if err != nil {
		return nil, err
	}
	p, err := code.New(img)
	if err != nil {
		return nil, err
	}
	debug, _ := img.Internals().Debug() // one build has none
	return New(p, debug, Options{}), nil
}

func readImage(t testing.TB, path string) []byte {
	t.Helper()
	image, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return image
}

// calleesOf names what a function can call, and gives the loosest bound of its sites.
func calleesOf(t *testing.T, g *Graph, name string) (names []string, loosest Bound) {
	t.Helper()
	i := slices.IndexFunc(g.Functions, func(f Function) bool { return f.BaseName() == name })
	if i < 0 {
		t.Fatalf("there is no %s", name)
	}
	for n := range g.Functions[i].Sites {
		site := &g.Functions[i].Sites[n]
		if loosest = max(loosest, site.Bound); site.Stray {
			t.Errorf("no path leads to the call at %#x in %s", site.Site, name)
		}
		for _, callee := range g.Callees(site) {
			if name := callee.BaseName(); name[0] != '_' { // no helper of the compiler
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names), loosest
}

// The functions are those of app/shapes.c.
func TestShapesOfCode(t *testing.T) {
	images, _ := filepath.Glob(builds + "*/zephyr/zephyr.elf")
	if len(images) < 10 {
		t.Fatalf("only %d images", len(images))
	}
	for _, path := range images {
		t.Run(filepath.Base(filepath.Dir(filepath.Dir(path))), func(t *testing.T) {
			g, err := graphOf(readImage(t, path))
			if err != nil {
				t.Fatal(err)
			}
			for _, test := range []struct {
				function   string
				want       []string
				needsTypes bool
			}{
				{"dense_switch", []string{"case_0", "case_1", "case_2", "case_3", "case_4", "case_5", "case_6", "case_7"}, false},
				{"tail_caller", []string{"tail_callee"}, false},
				{"ends_in_halt", []string{"never_returns"}, false},
				{"open_from_table", []string{"door_open", "valve_open"}, true},
				{"close_through_ops", []string{"door_close", "valve_close"}, true},
			} {
				got, bound := calleesOf(t, g, test.function)
				if test.needsTypes && g.Debug == nil {
					if bound != Unresolved && slices.ContainsFunc(test.want, func(name string) bool { return !slices.Contains(got, name) }) {
						t.Errorf("%s counts as resolved, but calls only %q", test.function, got)
					}
				} else if !slices.Equal(got, test.want) || bound > ByFlow {
					t.Errorf("%s calls %q with bound %d, want %q", test.function, got, bound, test.want)
				}
			}
			if got, bound := calleesOf(t, g, "call_boot_rom"); bound != Unresolved {
				t.Errorf("a call through a register of the hardware is said to reach only %q", got)
			}
			for i := range g.Functions {
				f := &g.Functions[i]
				if f.BaseName() == "dense_switch" {
					takesOnlyItsCase(t, g, f)
				}
				if name := f.BaseName(); name == "modem_out" && len(f.Callers) == 0 {
					t.Error("nothing calls the function that the formatter is given")
				} else if (name == "ends_in_halt" || name == "tail_caller") && g.Program.Returns(f.Function) != (name == "tail_caller") {
					t.Errorf("whether %s returns is wrong", name)
				}
			}
		})
	}
}

func takesOnlyItsCase(t *testing.T, g *Graph, dense *Function) {
	t.Helper()
	world := &code.World{Arguments: slices.Repeat([]code.Value{code.Const(3)}, 8)}
	if calls := g.Program.Run(dense.Function, world).Calls; len(calls) != 1 || calls[0].Callee.BaseName() != "case_3" {
		t.Errorf("a switch on the constant 3 makes %d calls", len(calls))
	}
}

// FuzzGraph puts any bytes in place of a part of an image's code.
func FuzzGraph(f *testing.F) {
	var images [][]byte
	for _, name := range []string{"cortex-m0-os", "cortex-m4-os", "no-dwarf", "riscv32-o2", "arm64-clang", "x86-os", "x86_64-o2"} {
		images = append(images, readImage(f, builds+name+"/zephyr/zephyr.elf"))
	}
	for _, name := range []string{"gcc-a32", "gcc-rv64", "gcc-xtensa"} {
		images = append(images, readImage(f, "../testdata/"+name+".elf"))
	}
	for i := range images {
		other := images[(i+1)%len(images)]
		f.Add(uint8(i), uint16(64*i), other[len(other)/8:][:256])
	}
	f.Fuzz(func(t *testing.T, which uint8, offset uint16, patch []byte) {
		image := slices.Clone(images[int(which)%len(images)])
		text := codeIn(t, image)
		copy(text[int(offset)%len(text):], patch)
		g, err := graphOf(image)
		if err != nil {
			t.Fatal(err)
		}
		for i := range g.Functions {
			caller := &g.Functions[i]
			for _, site := range caller.Sites {
				if !caller.Holds(site.Site) || !slices.IsSorted(site.Targets) {
					t.Errorf("%s has a call at %#x to %#x", caller.Name, site.Site, site.Targets)
				}
			}
			g.Program.Run(caller.Function, &code.World{Arguments: []code.Value{code.Const(uint64(offset))}})
			if _, err := g.Program.Disassemble(caller.Addr); err != nil && caller.Run.Err == nil {
				t.Errorf("%s is analysed, but cannot be listed: %v", caller.Name, err)
			}
		}
	})
}

// codeIn returns the part of an ELF file that its largest section of code is.
func codeIn(t *testing.T, image []byte) (text []byte) {
	t.Helper()
	file, err := elf.NewFile(bytes.NewReader(image))
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range file.Sections {
		if s.Flags&elf.SHF_EXECINSTR != 0 && s.FileSize > uint64(len(text)) {
			text = image[s.Offset:][:s.FileSize]
		}
	}
	return text
}

func TestPastItsStepsNoPointerIsResolved(t *testing.T) {
	g, err := graphOf(readImage(t, builds+"cortex-m4-os/zephyr/zephyr.elf"))
	if err != nil || g.Err != nil {
		t.Fatal(err, g.Err)
	}
	s := newSolver(g, Options{})
	s.steps = 10
	s.solve()
	if got, bound := calleesOf(t, g, "close_through_ops"); g.Err == nil || bound != Unresolved || len(got) > 0 {
		t.Errorf("error %v, and targets %q with bound %d", g.Err, got, bound)
	}
}
