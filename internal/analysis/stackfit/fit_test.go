package stackfit

import (
	"testing"

	"zpost/internal/analysis/stacks"
	"zpost/internal/analysis/threads"
	"zpost/internal/firmware"
)

func TestBetterSizeLeavesOutWhatTheKernelAdds(t *testing.T) {
	b, err := firmware.Open("../../../testdata/stacks/riscv32-o2.elf", firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	// It is defined with 256 bytes. The guard comes on top, and thread-local storage takes 20.
	stack := &threads.Stack{Object: threads.Span{Size: 256 + 576}, Usable: threads.Span{Size: 236}, Reserved: 576}
	fit := judge(b, &stacks.Bound{Stack: stack, Worst: stacks.Path{Bytes: 950}})
	if fit.Verdict != TooSmall || fit.Better != 1024 {
		t.Errorf("the verdict is %d, with the size %d", fit.Verdict, fit.Better)
	}
}
