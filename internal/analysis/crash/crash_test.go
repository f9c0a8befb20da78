package crash

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"zpost/internal/analysis/calls"
	"zpost/internal/code"
	"zpost/internal/firmware"
	"zpost/internal/read/faultlog"
)

func open(t testing.TB, path string) *Explainer {
	t.Helper()
	b, err := firmware.Open("../../../testdata/"+path, firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	e, err := Of(b)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func explain(t *testing.T, e *Explainer, format string, values ...any) *Crash {
	t.Helper()
	log, err := faultlog.Read(strings.NewReader(fmt.Sprintf(format, values...)))
	if err != nil || len(log.Dumps) != 1 {
		t.Fatalf("%+v, %v", log, err)
	}
	return e.Explain(&log.Dumps[0])
}

func addressOf(t *testing.T, e *Explainer, name string) uint64 {
	t.Helper()
	symbol, found := e.image.Symbol(name)
	if !found {
		t.Fatalf("no %s", name)
	}
	return symbol.Addr
}

// Each call of a null operation that the code shows is explained from the registers that it would leave.
func TestNullOperationsWhateverMadeTheCode(t *testing.T) {
	const arm = "r0/a1: 0x%08x r14/lr: 0x%08x\n(r15/pc): 0x00000000\n"
	for build, dump := range map[string]string{
		"cortex-m4-os": arm, "cortex-m4-o0": arm, "cortex-m4-lto": arm, "cortex-m0-os": arm, "cortex-m4-clang": arm, "no-dwarf": arm,
		"riscv32-o2":  "a0: %08x\nra: %08x\nmepc: 00000000\n",
		"arm64-clang": "ELR_ELn: 0x0000000000000000\nx0: 0x%016x\nlr: 0x%016x\n",
	} {
		e := open(t, "codefaults/builds/"+build)
		faults, err := calls.NullCalls(e.build)
		if err != nil || len(faults) == 0 {
			t.Fatalf("%s: no null calls: %v", build, err)
		}
		for _, fault := range faults {
			links := slices.DeleteFunc(slices.Clone(fault.Chain), func(l calls.Link) bool { return l.In.SiteAt(l.At).Tail })
			if len(links) == 0 {
				continue // the return address is that of an unknown caller
			}
			last := links[len(links)-1]
			lines := e.listing(last.In)
			call := lines[slices.IndexFunc(lines, func(l code.Line) bool { return l.Addr == last.At })]
			c := explain(t, e, dump, fault.Device.Symbol.Addr, call.Addr+uint64(len(call.Bytes)))
			if c.Cause.Kind != NullOperation || c.Cause.Device.Symbol != fault.Device.Symbol || c.Cause.Offset != fault.Offset || c.Cause.Operation != fault.Operation {
				t.Errorf("%s: %+v, want %+v", build, c.Cause, fault)
			}
		}
	}
}

func TestOverflowNeedsEvidence(t *testing.T) {
	e := open(t, "crashes/builds/riscv")
	const dump = "mcause: 2, Illegal instruction\nsp: %08x\nmepc: %08x\nZEPHYR FATAL ERROR %d: Some on CPU 0\nCurrent thread: %#x (sampler)\n"
	pc, sampler, stack := addressOf(t, e, "filter_samples"), addressOf(t, e, "_k_thread_obj_sampler"), addressOf(t, e, "_k_thread_stack_sampler")
	for _, test := range []struct {
		name   string
		sp     uint64
		reason int
		want   CauseKind
		beyond uint64
	}{
		{"within the stack", stack + 16, 0, Unknown, 0},
		{"at its very end", stack, 0, Unknown, 0},
		{"past its end", stack - 32, 0, StackOverflow, 32},
		{"further than its code goes", stack - 1<<20, 0, Unknown, 0},
		{"on the interrupt stack", addressOf(t, e, interruptStacks) + 512, 0, Unknown, 0},
		{"within, but blamed by the kernel", stack + 16, 2, StackOverflow, 0},
	} {
		cause := explain(t, e, dump, test.sp, pc, test.reason, sampler).Cause
		if cause.Kind != test.want || cause.Beyond != test.beyond || cause.Kind == StackOverflow && cause.Stack.Name != "sampler" {
			t.Errorf("%s: %+v", test.name, cause)
		}
	}
}

func TestAFaultBeforeTheKernelNeedNotBeABlockingCall(t *testing.T) {
	e := open(t, "crashes/builds/riscv")
	c := explain(t, e, "mcause: 5, Load access fault\nmtval: 8\nmepc: %08x\nZEPHYR FATAL ERROR 0: Some\nCurrent thread: %#x (unknown)\n",
		addressOf(t, e, "supply_init"), addressOf(t, e, bootThread))
	if c.Context.Moment != BeforeKernel || c.Cause.Kind != NullAccess {
		t.Errorf("%+v in %+v", c.Cause, c.Context)
	}
}

func TestAFailedFetchIsNoAccess(t *testing.T) {
	c := explain(t, open(t, "codefaults/builds/arm64-clang"), "ELR_ELn: 0x0000000000000000\nFAR_ELn: 0x0000000000000000\n")
	if c.Access != nil || !errors.Is(c.Cause.Unknown, ErrWildJump) {
		t.Errorf("%+v, with the access %+v", c.Cause, c.Access)
	}
}

func TestOnlyTheInterruptsOwnHandlerIsSuspected(t *testing.T) {
	e := open(t, "crashes/builds/arm")
	for exception, suspects := range map[int]int{firstLine + 3: 1, firstLine + 2: 0, 0: 0} {
		c := explain(t, e, "xpsr: 0x%08x\n(r15/pc): 0x%08x\n", exception, addressOf(t, e, "z_impl_k_mutex_lock"))
		if len(c.Cause.Suspects) != suspects || (c.Cause.Kind == BlockingInInterrupt) != (suspects > 0) {
			t.Errorf("exception %d: %+v", exception, c.Cause)
		}
	}
}

// Only where functions lie matters here, so another machine's image will do.
func TestXtensaWindows(t *testing.T) {
	e := open(t, "codefaults/builds/cortex-m4-os")
	const callOfEight, windowBits = 2 << 16, 2 << 30
	entry := addressOf(t, e, "main")
	for pc, want := range map[uint64][2]uint64{entry: {entry + 2, 2}, 0: {entry + 8, 10}} {
		d := &faultlog.Dump{Machine: faultlog.Xtensa}
		for name, value := range map[string]uint64{
			"pc": pc, "ps": callOfEight, "a0": windowBits | (entry + 2), "a2": 2, "a8": windowBits | (entry + 8), "a10": 10,
		} {
			d.Registers = append(d.Registers, faultlog.Register{Name: name, Value: value})
		}
		if back, _ := e.returnAddress(d); [2]uint64{back, *e.firstArgument(d)} != want {
			t.Errorf("at %#x: returns to %#x with the argument %d, want %#x", pc, back, *e.firstArgument(d), want)
		}
	}
}

func TestConditionsThatForbidInterrupts(t *testing.T) {
	for condition, want := range map[string]bool{
		"!arch_is_in_isr()": true, "((k_is_in_isr() == 0) || ((timeout).ticks == 0))": true,
		"arch_is_in_isr()": false, "!k_is_in_isr() && ready": false, "": false,
	} {
		if forbidsInterrupts(condition) != want {
			t.Errorf("%q: want %v", condition, want)
		}
	}
}

func TestDoubts(t *testing.T) {
	e := open(t, "crashes/builds/arm")
	const fatal = "ZEPHYR FATAL ERROR 0: Some\n"
	main := addressOf(t, e, "main")
	lines := e.listing(e.graph.At(main))
	wide := lines[slices.IndexFunc(lines, func(l code.Line) bool { return len(l.Bytes) == 4 })].Addr
	for log, want := range map[string][]Doubt{
		"mepc: 80000000\n": {OtherMachine},
		"*** Booting Zephyr OS build mini ***\n" + fatal:                                   {OtherBanner},
		"*** Booting Zephyr OS build miniature ***\n" + fatal:                              nil,
		"ASSERTION FAIL @ other.c:3\n":                                                     {OtherAssertion},
		fatal + fmt.Sprintf("Current thread: %#x\n", addressOf(t, e, "button")):            {NoSuchThread},
		fatal + fmt.Sprintf("Current thread: %#x\n", addressOf(t, e, mainThread)+4):        {NoSuchThread},
		fatal + fmt.Sprintf("Current thread: %#x\n", addressOf(t, e, "z_main_stack")+1000): nil,
		fatal + "Current thread: 0x20007000 (pump)\n":                                      {StrangeThread},
		fatal + "Current thread: 0x20007000 (sampler[2])\n":                                nil,
		fmt.Sprintf("(r15/pc): 0x%08x\n", wide+2):                                          {InsideInstruction},
		"r14/lr: 0x08000101\n(r15/pc): 0x08000200\n":                                       {NoCodeThere},
		fmt.Sprintf("r14/lr: 0x%08x\n(r15/pc): 0x00000000\n", main+3):                      {NoCallThere},
	} {
		if got := explain(t, e, "%s", log).Doubts; !slices.Equal(got, want) {
			t.Errorf("%v, want %v, for:\n%s", got, want, log)
		}
	}
}

func FuzzExplain(f *testing.F) {
	explainers := []*Explainer{open(f, "crashes/builds/arm"), open(f, "crashes/builds/riscv")}
	logs, _ := filepath.Glob("../../../testdata/crashes/builds/*/*.log") // the pattern is valid
	for _, path := range logs {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		log, err := faultlog.Read(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		for i := range log.Dumps {
			for _, e := range explainers {
				if cause := e.Explain(&log.Dumps[i]).Cause; (cause.Kind == Unknown) != (cause.Unknown != nil) {
					t.Errorf("needs either a kind or a reason: %+v", cause)
				}
			}
		}
	})
}
