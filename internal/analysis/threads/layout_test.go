package threads

import (
	"strings"
	"testing"

	"zpost/internal/read/kconfig"
)

func testMachine(arch string, frame, threadLocal uint64, options string) machine {
	var text strings.Builder
	for option := range strings.FieldsSeq(options) {
		if !strings.Contains(option, "=") {
			option += "=y"
		}
		text.WriteString("CONFIG_" + option + "\n")
	}
	return machine{Config: kconfig.ParseConfig(text.String()), arch: arch, word: 4, frame: frame, threadLocal: threadLocal, mostReserved: 1 << 20}
}

func TestUsablePart(t *testing.T) {
	const (
		arm       = "CPU_CORTEX_M STACK_ALIGN_DOUBLE_WORD ARM_MPU_REGION_MIN_ALIGN_AND_SIZE=32 "
		armFloat  = arm + "MPU_STACK_GUARD FPU_SHARING MPU_STACK_GUARD_MIN_SIZE_FLOAT=128"
		armUser   = arm + "MPU_STACK_GUARD USERSPACE MPU_REQUIRES_POWER_OF_TWO_ALIGNMENT THREAD_USERSPACE_LOCAL_DATA"
		riscv     = "PMP_STACK_GUARD PMP_STACK_GUARD_MIN_SIZE=512 PMP_GRANULARITY=4 "
		riscvUser = riscv + "USERSPACE PRIVILEGED_STACK_SIZE=1024"
	)
	for _, c := range []struct {
		name, arch, options                  string
		use                                  use
		given, object, bottom, usable, slack uint64
	}{
		{"plain", "arm", arm, use{}, 1020, 1024, 0, 1024, 0},
		{"guard", "arm", arm + "MPU_STACK_GUARD", use{}, 1024, 1088, 64, 1024, 0},
		{"may use the FPU", "arm", armFloat, use{}, 1024, 1088, 128, 960, 64},
		{"uses the FPU", "arm", armFloat, use{float: true}, 1024, 1088, 128, 960, 0},
		{"thread-local", "arm", arm + "THREAD_LOCAL_STORAGE", use{}, 1024, 1024, 0, 1000, 0},
		{"sentinel", "arm", arm + "STACK_SENTINEL", use{}, 1024, 1024, 4, 1020, 0},
		{"random", "arm", arm + "STACK_POINTER_RANDOM=100", use{}, 1024, 1024, 0, 920, 104},
		{"carved guard", "arm", armUser, use{forUsers: true}, 1500, 2048, 64, 1976, 0},
		{"user mode", "arm", armUser, use{forUsers: true, user: true}, 1500, 2048, 0, 2040, 0},
		{"PMP guard", "riscv", riscv + "THREAD_LOCAL_STORAGE", use{}, 1024, 1616, 592, 1008, 0},
		{"PMP power of two", "riscv", riscv + "PMP_POWER_OF_TWO_ALIGNMENT", use{}, 1024, 2048, 1024, 1024, 0},
		{"privileged part", "riscv", riscvUser, use{forUsers: true, user: true}, 1024, 2640, 1616, 1024, 0},
		{"guard page", "x86", "HW_STACK_PROTECTION MMU_PAGE_SIZE=0x1000", use{}, 1024, 5120, 4096, 1024, 0},
	} {
		l := testMachine(c.arch, 80, 12, c.options).layout()
		object := Span{0x1000, l.objectSize(c.given, c.use)}
		usable, slack := l.usable(object, c.use)
		if want := (Span{0x1000 + c.bottom, c.usable}); object.Size != c.object || usable != want || slack != c.slack {
			t.Errorf("%s: object %d, usable %v, slack %d; want %d, %v, %d", c.name, object.Size, usable, slack, c.object, want, c.slack)
		}
	}
}

func TestStackSmallerThanItsGuard(t *testing.T) {
	if usable, _ := (layout{kernelReserved: 64, local: 16}).usable(Span{0x1000, 72}, use{}); usable.Size != 0 {
		t.Errorf("usable is %v, want nothing", usable)
	}
}

func TestOverhead(t *testing.T) {
	for _, c := range []struct {
		arch, options         string
		frame                 uint64
		onThread, first, next int
		isKnown               bool
	}{
		{"arm", "CPU_CORTEX_M FPU", 32, 36, 8, 44, true},
		{"arm", "CPU_CORTEX_M FPU FPU_SHARING", 104, 108, 8, 116, true},
		{"arm", "CPU_CORTEX_M USE_SWITCH", 32, 36, 8, 44, false},
		{"arm", "CPU_AARCH32_CORTEX_R", 32, 96, 24, 24, true},
		{"riscv", "", 80, 96, 16, 80, true},
		{"riscv", "", 0, 16, 16, 0, false},
		{"arm64", "", 176, 192, 32, 192, true},
		{"xtensa", "", 0, 0, 0, 0, false},
	} {
		o := testMachine(c.arch, c.frame, 0, c.options).overhead(3)
		if o.OnThread != c.onThread || o.FirstLevel != c.first || o.NextLevel != c.next || (o.Unknown == nil) != c.isKnown {
			t.Errorf("%s %s: got %+v, want %+v", c.arch, c.options, o, c)
		}
	}
}

func TestOptionIsNamedAfterItsStack(t *testing.T) {
	words := wordsOf("service_thread_stack", "main.c", subsystemOf("zephyr/subsys/net/lib/sockets/sockets_service.c"))
	for option, want := range map[string]bool{
		"NET_SOCKETS_SERVICE_STACK_SIZE": true, "NET_RX_STACK_SIZE": false, "MAIN_STACK_SIZE": false, "THREAD_STACK_SIZE": false,
	} {
		if got := isNamedAfter(option, words); got != want {
			t.Errorf("%s: got %t", option, got)
		}
	}
}
