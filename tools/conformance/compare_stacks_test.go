package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// marked returns the marks of a run that has written these words, from an address upwards.
func marked(runs map[uint64][]uint32) *watermarks {
	w := &watermarks{painted: []region{{0x1000, 0x1000}}, written: map[uint64]uint32{}}
	for address, words := range runs {
		for i, word := range words {
			w.written[address+4*uint64(i)] = word
		}
	}
	return w
}

// listedStack has a guard of 32 bytes, 208 usable ones, and 16 for the thread's own data.
func listedStack(address uint64, worst int) stack {
	return stack{Name: "worker", Object: region{address, 256}, Usable: region{address + 32, 208}, Worst: worst, Complete: true}
}

func wantDifference(t *testing.T, got tally, detail string) {
	t.Helper()
	if text := strings.Join(got.differences, "\n"); !strings.Contains(text, detail) || detail == "" && text != "" {
		t.Errorf("the differences are %q, want %q", text, detail)
	}
}

func TestABoundAndAUsablePartMustFitTheMarks(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(*stack, *watermarks)
		want string
	}{
		"exact":                {func(*stack, *watermarks) {}, ""},
		"too low":              {func(s *stack, _ *watermarks) { s.Worst-- }, "worker: 48 bytes were used, and zpost's complete bound is 47"},
		"incomplete":           {func(s *stack, _ *watermarks) { s.Worst, s.Complete = 8, false }, ""},
		"fatal path taken":     {func(s *stack, w *watermarks) { s.Worst, s.Fatal, w.fatal = 8, 48, true }, ""},
		"fatal path not taken": {func(s *stack, _ *watermarks) { s.Worst, s.Fatal = 8, 48 }, "complete bound is 8"},
		"top too low":          {func(s *stack, _ *watermarks) { s.Usable.Size -= 48 }, "12 bytes were used above the usable part"},
		"guard counted":        {func(s *stack, _ *watermarks) { s.Usable = region{0x1000, 240} }, "starts at 0x1000, and the sentinel is at 0x1020"},
		"no run":               {func(_ *stack, w *watermarks) { clear(w.written) }, "the run used no stack"},
	} {
		t.Run(name, func(t *testing.T) {
			s, w := listedStack(0x1000, 48), marked(map[uint64][]uint32{0x1020: {sentinelWord}, 0x10c0: {0}, 0x10f8: {1, 2}})
			c.edit(&s, w)
			var got tally
			checkStacks(&got, w.measure([]stack{s}, nil), 8)
			wantDifference(t, got, c.want)
		})
	}
}

func TestWipesAndANeighboursOverflowAreNoUse(t *testing.T) {
	wiped := make([]uint32, 52)
	wiped[42] = 1
	w := marked(map[uint64][]uint32{0x1020: wiped, 0x1180: {1}, 0x1200: {1}})
	w.userMode = true
	var used []int
	for _, s := range w.measure([]stack{listedStack(0x1000, 0), listedStack(0x1100, 0), listedStack(0x1200, 0)}, nil) {
		used = append(used, s.used)
	}
	if want := []int{40, 0, 240}; !slices.Equal(used, want) {
		t.Errorf("got %v, want %v", used, want)
	}
}

func TestAStackThatZpostMissesHasNoCompleteBound(t *testing.T) {
	variables := []symbol{
		{name: "spare_stacks", address: 0x1000, size: 512},
		{name: "busy_stacks", address: 0x1200, size: 512},
		{name: "lost_stack", address: 0x1400, size: 256},
		{name: "heap", address: 0x1500, size: 256},
		{name: "_k_stack_buf_numbers", address: 0x1600, size: 256},
		{name: "stack_count", address: 0x3000, size: 4},
	}
	var missed []string
	for _, s := range marked(map[uint64][]uint32{0x13f0: {1}}).measure([]stack{listedStack(0x1000, 0), listedStack(0x1200, 0)}, variables) {
		if !s.Complete {
			missed = append(missed, s.Name)
		}
	}
	if want := []string{"busy_stacks", "lost_stack"}; !slices.Equal(missed, want) {
		t.Errorf("got %v, want %v", missed, want)
	}
}

// justMet has figures that meet each goal with nothing to spare.
func justMet() *figures {
	f := newFigures(thumb)
	f.program, f.counts[onArm], f.counts[onRISCV] = "demo", 19, 1
	for _, option := range stackFeatures {
		f.counts[option] = 1
	}
	f.stacks = slices.Concat(make([]stack, 3), slices.Repeat([]stack{{Complete: true, bound: 200, Direct: 50, used: 100}}, 17))
	return f
}

func TestEachGoalForStacksCanBeMissed(t *testing.T) {
	for want, edit := range map[string]func(*figures){
		"":                      func(*figures) {},
		"80.0% of the stacks":   func(f *figures) { f.stacks[3].Complete = false },
		"is 2.01 times the use": func(f *figures) { f.stacks = []stack{{Complete: true, bound: 201, used: 100}} },
		"19 programs ran":       func(f *figures) { f.counts[onArm]-- },
		"with Arm":              func(f *figures) { f.counts[onArm], f.counts[onRISCV] = 0, 20 },
		"with RISC-V":           func(f *figures) { f.counts[onArm], f.counts[onRISCV] = 20, 0 },
		"with CONFIG_LOG":       func(f *figures) { f.counts["CONFIG_LOG"] = 0 },
		"with CONFIG_SHELL":     func(f *figures) { f.counts["CONFIG_SHELL"] = 0 },
		"with CONFIG_NET":       func(f *figures) { f.counts["CONFIG_NETWORKING"] = 0 },
		"with CONFIG_USERSPACE": func(f *figures) { f.counts["CONFIG_USERSPACE"] = 0 },
	} {
		var got tally
		f := justMet()
		edit(f)
		judgeStacks(&got, f)
		wantDifference(t, got, want)
	}
}

func TestStacksHaveALineForEachProgram(t *testing.T) {
	var table strings.Builder
	(&row{comparison: stackBounds, figures: []*figures{justMet()}}).printFigures(&table)
	if got := strings.ReplaceAll(table.String(), " ", ""); !strings.Contains(got, "|demo|20|17|17|0|2.00|17|0.50|") {
		t.Errorf("the figures are\n%s", &table)
	}
}

// staysOn has the instructions, a loop and a return, that keep a test build from ending QEMU.
var staysOn = map[string]map[string]string{
	"arm":     {"power_off": "\xfe\xe7", "console_put": "\x70\x47"},
	"riscv32": {"power_off": "\x6f\x00\x00\x00"},
}

func TestARunLeavesMarksAtTheTopOfItsStack(t *testing.T) {
	for fixture, board := range map[string]string{"arm": "qemu_cortex_m3", "riscv32": "qemu_riscv32"} {
		t.Run(fixture, func(t *testing.T) {
			if _, err := exec.LookPath(strings.Fields(emulators[board])[0]); err != nil {
				t.Skip(err)
			}
			r := newRig(t, fixture)
			r.onQEMU(board)
			b := openBuild(r.dir, r.zpost, nil)
			im, err := b.image()
			if err != nil {
				t.Fatal(err)
			}
			for name, code := range staysOn[fixture] {
				copy(im.from(im.codeAddress(im.addresses[name])), code)
			}
			write(t, b.elf, string(im.data))
			object := region{im.addresses["stack_top"] - 4096, 4096}
			for _, fatal := range []bool{false, true} {
				if fatal {
					im.addresses["z_fatal_error"] = im.addresses["boot_banner"]
				}
				w, err := runPainted(b, im, []region{object})
				if err != nil {
					t.Fatal(err)
				}
				if s := w.measure([]stack{{Object: object}}, nil)[0]; s.used < 16 || s.used > 512 || w.fatal != fatal {
					t.Errorf("%d bytes are used, and fatal is %v, want %v", s.used, w.fatal, fatal)
				}
			}
		})
	}
}

func TestOnlyOurBuildsArePaintedAndQEMUMustStart(t *testing.T) {
	r := newRig(t, "arm")
	r.onQEMU("mps2/an385")
	if out := programAt("objcopy")("", "--rename-section", "bss=noinit", r.path("zephyr.elf")); out.err != nil {
		t.Skip(out.err)
	}
	write(t, r.path("bin/qemu-system-arm"), "#!/bin/sh\necho no such machine >&2\n")
	t.Setenv("PATH", r.path("bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	r.differs(stackUse, "did not start: no such machine")
	r.doctor("../CMakeCache.txt", "CMAKE_CACHEFILE_DIR:INTERNAL=", "CMAKE_CACHEFILE_DIR:INTERNAL=/elsewhere")
	if got := r.compare(stackUse); got.notApplicable != 1 {
		t.Errorf("a stranger's build ran: %+v", got)
	}
}

// A field that zpost renamed would read as zero, and leave nothing to compare.
func TestEachFieldOfAStackIsRead(t *testing.T) {
	stacks, err := askStacks(&build{dir: filepath.Join(testdata, "stacks/cortex-m4-os.elf"), zpost: func(_ string, args ...string) outcome {
		return programAt(zpostPath)("", args...)
	}})
	isFilled := func(s stack) bool {
		return s.Name != "" && s.Complete && s.Object.Address > 0 && s.Object.holds(s.Usable.end()-1) && min(s.Worst, s.Fatal, s.Direct) > 0
	}
	if err != nil || !slices.ContainsFunc(stacks, isFilled) {
		t.Errorf("got %v and %+v", err, stacks)
	}
}
