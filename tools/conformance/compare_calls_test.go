package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// editCalls doctors zpost's list of each function's calls.
func (r *rig) editCalls(edit func([]call) []call) {
	honest := programAt(zpostPath)
	r.zpost = func(dir string, args ...string) outcome {
		out := honest(dir, args...)
		var graph struct{ Functions []struct{ Calls []call } }
		if err := json.Unmarshal([]byte(out.stdout), &graph); err != nil {
			r.t.Fatal(err, out.err)
		}
		for i := range graph.Functions {
			graph.Functions[i].Calls = edit(graph.Functions[i].Calls)
		}
		text, err := json.Marshal(graph)
		return outcome{stdout: string(text), err: err}
	}
}

// retarget gives each direct call, or each indirect one, these targets.
func (r *rig) retarget(indirect bool, bound string, targets []uint64) {
	r.editCalls(func(calls []call) []call {
		for i := range calls {
			if calls[i].Indirect == indirect {
				calls[i].Bound, calls[i].Targets = bound, targets
			}
		}
		return calls
	})
}

func (r *rig) dropCalls(indirect bool) {
	r.editCalls(func(calls []call) []call {
		return slices.DeleteFunc(calls, func(c call) bool { return c.Indirect == indirect })
	})
}

// needObjdump skips where objdump was not built for the image's machine.
func (r *rig) needObjdump() {
	r.t.Helper()
	if out := programAt("objdump")("", "--disassemble", r.path("zephyr.elf")); out.err != nil || out.stderr != "" {
		r.t.Skip(out.stderr)
	}
}

func TestCallsAgreeWithObjdumpOnEachMachine(t *testing.T) {
	for _, fixture := range []string{"arm", "arm-a32", "arm64-clang", "riscv32", "riscv64", "x86_64", "../codefaults/builds/cortex-m0-os", "../codefaults/builds/x86-os"} {
		t.Run(filepath.Base(fixture), func(t *testing.T) {
			r := newRig(t, fixture)
			r.needObjdump()
			r.agrees(callSites)
			r.dropCalls(true)
			r.differs(callSites, "zpost has (nothing), the reference an indirect call")
		})
	}
}

func TestWrongDirectCallsDifferFromObjdump(t *testing.T) {
	r := newRig(t, "arm")
	r.needObjdump()
	r.dropCalls(false)
	r.differs(callSites, "zpost has (nothing), the reference [0x")
	r.retarget(false, "constant", []uint64{0xbad0000})
	r.differs(callSites, "zpost has [0xbad0000], the reference [0x")
	r.editCalls(func(calls []call) []call { return append(calls, call{Site: 0xbad0000, Targets: []uint64{0xbad0002}}) })
	r.differs(callSites, "0xbad0000: zpost has [0xbad0002], the reference (nothing)")
}

func TestBranchesAreToldFromTheirLookalikes(t *testing.T) {
	direct, through := branch{target: 0xa0}, branch{indirect: true}
	directCall, callThrough := branch{call: true, target: 0xa0}, branch{call: true, indirect: true}
	for machine, instructions := range map[string]map[string]*branch{
		thumb: {
			"bls.n\ta0 <f>": &direct, "blls\ta0 <f>": &directCall, "cbz\tr0, a0 <f>": &direct, "blx\tlr": &callThrough,
			"bxne\tip": &through, "ldr.w\tpc, [pc]\t@ a0 <f>": &through, "bx\tlr": nil, "ldr.w\tpc, [sp], #4": nil, "bic\tr0, r1": nil,
		},
		rv32: {
			"jal\tt0,a0 <f>": &directCall, "bgeu\ta0,a1,a0 <f>": &direct, "jalr\ta0": &callThrough, "ret": nil,
			"jr\t4(a5) # a0 <f>": &through, "auipc\tra,0x0\n 10:\tjalr\t4(ra) # a0 <f>": &directCall,
		},
		aarch64: {"tbz\tw0, #1, a0 <f>": &direct, "blr\tx1": &callThrough, "brk\t#0x1": nil},
		x8664:   {"call   *0x8(%rip)   # a0 <f>": &callThrough, "notrack jmp *%rax": &through, "jne    a0 <f>": &direct},
	} {
		for text, want := range instructions {
			if got := syntaxes[machine].branches(" 10:\t" + text + "\n")[0x10]; !reflect.DeepEqual(got, want) {
				t.Errorf("%s %q: got %+v, want %+v", machine, text, got, want)
			}
		}
	}
}

func TestResolutionHasTwoGoals(t *testing.T) {
	r := newRig(t, "../codefaults/builds/cortex-m4-os")
	r.agrees(resolution)
	r.retarget(true, "unresolved", nil)
	r.differs(resolution, "0.0% of the indirect calls are resolved")
	r.retarget(true, "flow", []uint64{2, 4, 6})
	r.agrees(resolution)
	var table strings.Builder
	r.compare(resolution).printFigures(&table)
	if !regexp.MustCompile(`\| Thumb +\| +1 \| +0 \| +\d+ \| +100.0% \| +0.0% \| +100.0% \|.* 3 \|`).MatchString(table.String()) {
		t.Errorf("the figures are\n%s", &table)
	}
	r.retarget(true, "flow", []uint64{2, 4, 6, 8})
	r.differs(resolution, "the median call has 4 targets")
}

func TestLongCallsAndEmptySetsDoNotFlatterResolution(t *testing.T) {
	r := newRig(t, "arm")
	padded := func(honest, padding call) {
		r.editCalls(func([]call) []call {
			calls := []call{honest}
			for padding.Site = 1; padding.Site < 20; padding.Site++ {
				calls = append(calls, padding)
			}
			return calls
		})
	}
	padded(call{Indirect: true}, call{Indirect: true, Bound: "constant", Targets: []uint64{0xbad0000}})
	r.differs(resolution, "0.0% of the indirect calls are resolved")
	padded(call{Indirect: true, Bound: "flow", Targets: []uint64{2, 4, 6, 8}}, call{Indirect: true, Bound: "flow", Targets: []uint64{}})
	r.differs(resolution, "the median call has 4 targets")
}

// onQEMU has the build name a board that QEMU runs.
func (r *rig) onQEMU(board string) {
	r.needObjdump()
	write(r.t, r.path(".config"), fmt.Sprintf("CONFIG_BOARD=%q\n", board))
	r.madeHere("")
}

func TestAnExecutedCallMustBeListed(t *testing.T) {
	for fixture, board := range map[string]string{"arm": "qemu_cortex_m3", "riscv32": "qemu_riscv32"} {
		t.Run(fixture, func(t *testing.T) {
			if _, err := exec.LookPath(strings.Fields(emulators[board])[0]); err != nil {
				t.Skip(err)
			}
			r := newRig(t, fixture)
			r.onQEMU(board)
			r.agrees(executedCalls)
			r.retarget(true, "unresolved", nil)
			r.agrees(executedCalls)
			r.retarget(true, "flow", []uint64{})
			r.differs(executedCalls, "<boot_banner>, and zpost has [] by flow")
			r.dropCalls(false)
			r.differs(executedCalls, "<kernel_start>, and zpost has no call")
		})
	}
}

func TestQEMURunsNoStrangersBuildAndMustRunCode(t *testing.T) {
	r := newRig(t, "arm")
	r.onQEMU("mps2/an385")
	write(t, r.path("bin/qemu-system-arm"), "#!/bin/sh\necho no such machine >&2\n")
	t.Setenv("PATH", r.path("bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	r.differs(executedCalls, "did not reach the image's entry: no such machine")
	r.doctor("../CMakeCache.txt", "CMAKE_CACHEFILE_DIR:INTERNAL=", "CMAKE_CACHEFILE_DIR:INTERNAL=/elsewhere")
	if got := r.compare(executedCalls); got.notApplicable != 1 {
		t.Errorf("a stranger's build ran: %+v", got)
	}
}

func TestAnInterruptIsNoTransfer(t *testing.T) {
	const log = `Trace 0: 0x7e00 [00000000/000ffff0/00000000/00000000] bios
----------------
IN: caller
0x00000010:  2000       movs     r0, #0
0x00000012:  4798       blx      r3

Trace 0: 0x7f00 [00000000/00000010/00000000/00000000] caller
Taking exception 5 [IRQ] on CPU 0
----------------
IN: handler
0x00000080:  4770       bx       lr

Trace 0: 0x7f40 [00000000/00000080/00000000/00000000] handler
Exception return: magic PC fffffffd previous exception 15
Trace 0: 0x7f00 [00000000/00000010/00000000/00000000] caller
----------------
IN: callee
0x00000040:  4770       bx       lr

Trace 0: 0x7f80 [00000000/00000040/00000000/00000000] callee
Stopped execution of TB chain before 0x7f80 [00000040] callee
Trace 0: 0x7f40 [00000000/00000080/00000000/00000000] handler
`
	run := newTrace(0x10)
	for line := range strings.Lines(log) {
		run.read(line)
	}
	if want := map[transfer]bool{{0x12, 0x40}: true}; !reflect.DeepEqual(run.transfers, want) || run.blocks != 5 {
		t.Errorf("got %v in %d blocks, want %v in 5", run.transfers, run.blocks, want)
	}
}
