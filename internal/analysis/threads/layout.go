package threads

import (
	"math/bits"

	"zpost/elfparse"
	"zpost/internal/read/kconfig"
)

// layout is how a machine lays out its stack objects.
type layout struct {
	// align is that of the stack pointer.
	align uint64
	// kernelReserved and userReserved lie at the bottom of a stack that only the
	// kernel's threads can have, and of one that user threads can. A size leaves them out.
	kernelReserved, userReserved uint64
	// carved is a guard that is cut out of the size of the latter, while its thread is not in user mode.
	carved uint64
	// floatGuard is how much larger the guard of a thread is that uses the FPU.
	floatGuard uint64
	// userUnit is what the size of the latter is rounded up to. With powerOfTwo it is one.
	userUnit   uint64
	powerOfTwo bool
	// local is what a thread keeps at the top, and sentinel what lies at the bottom.
	local, sentinel uint64
	// random is the part of local that is left to chance.
	random uint64
	// privileged is the size of a privileged stack, and privilegedGuard what lies below it.
	privileged, privilegedGuard uint64
}

// machine is what the layout and the overhead are told by.
type machine struct {
	kconfig.Config
	arch string
	word uint64
	// frame is the size of what the kernel saves of an interrupted thread, or 0.
	frame uint64
	// threadLocal is the size of the thread-local variables.
	threadLocal uint64
	// mostReserved is what the kernel's stacks have beyond their options. Old releases have smaller guards.
	mostReserved uint64
}

func machineOf(img *elfparse.Image, config kconfig.Config) machine {
	number := func(names ...string) uint64 {
		for _, name := range names {
			if sym, found := img.Symbol(name); found {
				return sym.Addr
			}
		}
		return 0
	}
	m := machine{
		Config: config, arch: img.Arch(), word: uint64(img.WordSize()),
		frame:       number("__struct_arch_esf_SIZEOF", "__z_arch_esf_t_SIZEOF", "___esf_t_SIZEOF"),
		threadLocal: roundUp(number("__tdata_size"), number("__tdata_align")) + roundUp(number("__tbss_size"), number("__tbss_align")),
	}
	for _, name := range []string{"arch_esf", "__esf"} {
		if m.frame != 0 || m.arch != "riscv" {
			break
		}
		if t, err := img.Struct(name); err == nil {
			m.frame = t.Size
		}
	}
	stacks, _ := img.Symbol(interruptStacks)
	m.mostReserved = stacks.Size/m.cpus() - m.size("CONFIG_ISR_STACK_SIZE") // huge if the stack is missing
	main, _ := img.Symbol(mainStack)
	if !m.Enabled("CONFIG_USERSPACE") {
		m.mostReserved = min(m.mostReserved, main.Size-m.size("CONFIG_MAIN_STACK_SIZE"))
	}
	return m
}

func (m machine) cpus() uint64 {
	const most = 64
	return min(max(1, m.size("CONFIG_MP_MAX_NUM_CPUS"), m.size("CONFIG_MP_NUM_CPUS")), most)
}

func (m machine) size(option string) uint64 { return uint64(max(0, m.Number(option))) }

// when gives a size if an option is on, and else 0.
func (m machine) when(option string, size uint64) uint64 {
	if m.Enabled(option) {
		return size
	}
	return 0
}

func (m machine) layout() layout {
	l := layout{align: 16, privileged: m.when("CONFIG_USERSPACE", m.size(privilegedOption))}
	page, controlBlock := m.size("CONFIG_MMU_PAGE_SIZE"), 2*m.word
	switch m.arch {
	case "arm":
		m.armLayout(&l)
	case "riscv":
		controlBlock = 0
		m.riscvLayout(&l)
	case "arm64":
		unit := max(page, 64)
		l.kernelReserved = m.when("CONFIG_ARM64_STACK_PROTECTION", unit)
		l.privilegedGuard, l.userReserved, l.userUnit = l.kernelReserved, l.kernelReserved+l.privileged, unit
	case "x86":
		if controlBlock = m.word; m.word == 4 {
			l.align = 4
		}
		if !m.Enabled("CONFIG_THREAD_STACK_MEM_MAPPED") {
			l.kernelReserved = m.when("CONFIG_HW_STACK_PROTECTION", page)
		}
		l.privilegedGuard, l.userReserved, l.userUnit = l.kernelReserved, l.kernelReserved+l.privileged, page
	default:
		l.userReserved = l.privileged
	}
	l.local = m.when("CONFIG_THREAD_LOCAL_STORAGE", m.threadLocal+controlBlock)
	if m.Enabled("CONFIG_THREAD_USERSPACE_LOCAL_DATA") {
		l.local += 4 // errno
	}
	fixed := roundUp(l.local, l.align)
	l.local = roundUp(l.local+max(1, m.size("CONFIG_STACK_POINTER_RANDOM"))-1, l.align)
	l.random, l.sentinel = l.local-fixed, m.when("CONFIG_STACK_SENTINEL", 4)
	return l
}

func (m machine) armLayout(l *layout) {
	const leastGuard = 64
	region := m.size("CONFIG_ARM_MPU_REGION_MIN_ALIGN_AND_SIZE")
	l.align = max(4, m.when("CONFIG_STACK_ALIGN_DOUBLE_WORD", 8))
	l.userUnit, l.powerOfTwo = region, m.Enabled("CONFIG_MPU_REQUIRES_POWER_OF_TWO_ALIGNMENT")
	if !m.Enabled("CONFIG_MPU_STACK_GUARD") {
		return
	}
	guard := min(max(leastGuard, region), m.mostReserved)
	l.kernelReserved, l.carved, l.privilegedGuard = guard, guard, guard
	l.floatGuard = m.when("CONFIG_FPU_SHARING", max(guard, m.size("CONFIG_MPU_STACK_GUARD_MIN_SIZE_FLOAT"))-guard)
}

func (m machine) riscvLayout(l *layout) {
	l.userUnit, l.powerOfTwo = max(l.align, m.size("CONFIG_PMP_GRANULARITY")), m.Enabled("CONFIG_PMP_POWER_OF_TWO_ALIGNMENT")
	guard := roundUp(m.frame+m.size("CONFIG_PMP_STACK_GUARD_MIN_SIZE"), l.userUnit)
	if l.powerOfTwo {
		guard = powerOfTwo(guard)
	}
	guard = m.when("CONFIG_PMP_STACK_GUARD", min(guard, m.mostReserved))
	l.kernelReserved, l.userReserved, l.privilegedGuard = guard, guard, guard
	if !l.powerOfTwo {
		l.userReserved = roundUp(guard+l.privileged, l.userUnit)
	}
}

// use is what a stack's layout depends on, beside the machine.
type use struct {
	// forUsers is set for an object that a thread in user mode can have, and user if the thread is one.
	forUsers, user bool
	// float is set if the thread is made with the larger guard. Any other gets that once it uses the FPU.
	float bool
}

func (l layout) reserved(u use) uint64 {
	if u.forUsers {
		return l.userReserved
	}
	return l.kernelReserved
}

// objectSize is the least that the kernel takes a stack object to be, when it is given a size.
func (l layout) objectSize(size uint64, u use) uint64 {
	switch {
	case u.forUsers && l.powerOfTwo:
		return powerOfTwo(size + l.userReserved)
	case u.forUsers:
		return roundUp(size+l.userReserved, max(l.align, l.userUnit))
	}
	return roundUp(size, l.align) + l.kernelReserved
}

// usable is the part of a thread's stack object that its code may fill, and how much more it may have.
func (l layout) usable(object Span, u use) (usable Span, slack uint64) {
	bottom, slack := l.reserved(u)+l.sentinel, l.random
	if !u.user {
		if bottom += l.floatGuard; !u.float {
			slack += l.floatGuard
		}
		if u.forUsers {
			bottom += l.carved
		}
	}
	return object.without(bottom, l.local), slack
}

func (s Span) without(bottom, top uint64) Span {
	if bottom+top >= s.Size {
		return Span{Addr: s.Addr}
	}
	return Span{s.Addr + bottom, s.Size - bottom - top}
}

func roundUp(n, unit uint64) uint64 {
	if unit == 0 {
		return n
	}
	return (n + unit - 1) / unit * unit
}

func powerOfTwo(n uint64) uint64 { return 1 << bits.Len64(max(n, 1)-1) }
