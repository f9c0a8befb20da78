package stacks

import (
	"slices"
	"testing"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
)

func boundsOf(t *testing.T, image string) map[string]*Bound {
	t.Helper()
	b, err := firmware.Open("../../../testdata/stacks/"+image, firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	bounds, err := Of(b)
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string]*Bound{}
	for _, bound := range bounds {
		byName[bound.Name] = bound
	}
	return byName
}

func (p Path) holds(function string) bool {
	return slices.ContainsFunc(p.Steps, func(s Step) bool { return s.Function != nil && calls.NameOf(s.Function) == function })
}

// The figures are the bytes that the source gives its arrays. Frames and an interrupt add a little.
func TestBounds(t *testing.T) {
	const little = 240
	for _, image := range []string{"cortex-m4-os.elf", "riscv32-o2.elf"} {
		bounds := boundsOf(t, image)
		for _, test := range []struct {
			stack   string
			arrays  int
			deepest string
		}{
			{"roomy_sampler", 780, "average_samples"},
			{"plain_sampler", 0, ""},
			{"cheap_printer", 0, "cbvprintf"},
			{"deep_printer", 512, "deep_out"},
			{"tail_caller", 304, "second_half"},
			{"ended_recursion", 96, "put_line"},
			{"dispatcher", 480, "long_command"},
			{"fatal_path", 16, ""},
			{"storage", 600, "save_handler"},
			{"sysworkq", 96, "blink_handler"},
		} {
			b := bounds[test.stack]
			if !b.Complete() || b.Worst.Bytes < test.arrays || b.Worst.Bytes > test.arrays+little || test.deepest != "" && !b.Worst.holds(test.deepest) {
				t.Errorf("%s: %s takes %d, with the gaps %v", image, test.stack, b.Worst.Bytes, b.Gaps)
			}
		}
		for stack, want := range map[string]GapKind{"open_recursion": Recursion, "variable_array": VariableFrame, "unresolved_call": UnresolvedCall} {
			if gaps := bounds[stack].Gaps; len(gaps) != 1 || gaps[0].Kind != want {
				t.Errorf("%s: %s has the gaps %v", image, stack, gaps)
			}
		}
		if fatal := bounds["fatal_path"].Fatal; !fatal.holds("dump_and_halt") || fatal.Bytes < 640 {
			t.Errorf("%s: the fatal path takes %d", image, fatal.Bytes)
		}
		if !bounds["bad_sampler"].Certain.holds("average_samples") || bounds["dispatcher"].Certain.holds("long_command") {
			t.Errorf("%s: a certain path is wrong", image)
		}
		for name, b := range bounds {
			sum := 0
			for _, step := range b.Worst.Steps {
				sum += step.Frame
			}
			if sum != b.Worst.Bytes {
				t.Errorf("%s: the frames of %s add up to %d, not %d", image, name, sum, b.Worst.Bytes)
			}
		}
	}
}

func TestPathsThatAreEasyToMiss(t *testing.T) {
	bounds := boundsOf(t, "changes.elf")
	for _, name := range []string{"replaced_for_callee", "replaced_for_owner", "aborts_itself", "two_queues"} {
		if b := bounds[name]; !b.Worst.holds("deep") {
			t.Errorf("%s takes %d, with the gaps %v", name, b.Worst.Bytes, b.Gaps)
		}
	}
	if bounds["sysworkq"].Worst.holds("deep") {
		t.Error("polling puts another queue's handler on the system's")
	}
	if b := bounds["shallow_entry"]; b.Complete() {
		t.Errorf("a stack that another thread may be made on has the complete bound %d", b.Worst.Bytes)
	}
}
