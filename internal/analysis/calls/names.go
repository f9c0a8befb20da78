package calls

import (
	"strings"

	"zpost/internal/code"
	"zpost/internal/code/callgraph"
)

// This file is all that the analysis knows of Zephyr's functions, variables and
// members by name. A system call goes by its own name, without "z_impl_".

// role is what a function of the kernel means to the analysis.
type role struct {
	waits waiting
	// timeout is the number of word-sized parameters before its timeout.
	timeout int
	// early is set if it cannot work before the kernel runs.
	early bool
	does  deed
}

// waiting says when a call is wrong in an interrupt.
type waiting uint8

const (
	never waiting = iota
	withTimeout
	always
)

type deed uint8

const (
	nothing deed = iota
	endsProgram
	suspends // the thread, on behalf of another function
	tellsInterrupt
	tellsReady     // of the device in its first parameter
	findsDevice    // by the name in its first parameter
	startsDevice   // the one in its first parameter
	submitsWork    // to the system queue, at once if it has no timeout or a zero one
	submitsToQueue // the same, to the queue in its first parameter
)

func roleOf(name string) role {
	switch name {
	case "k_sleep", "k_usleep", "k_yield", "z_tick_sleep":
		return role{waits: always, early: true}
	case "k_thread_join":
		return role{waits: withTimeout, timeout: 1, early: true}
	case "k_mutex_lock", "k_mutex_unlock", "k_poll", "k_condvar_wait", "k_timer_status_sync",
		"k_work_flush", "k_work_flush_delayable", "k_work_cancel_sync", "k_work_cancel_delayable_sync", "k_work_queue_drain":
		return role{waits: always}
	case "k_sem_take", "k_queue_get":
		return role{waits: withTimeout, timeout: 1}
	case "k_msgq_get", "k_msgq_put", "k_stack_pop", "k_mem_slab_alloc", "k_heap_alloc", "k_mbox_put":
		return role{waits: withTimeout, timeout: 2}
	case "k_event_wait", "k_event_wait_all", "k_event_wait_safe", "k_event_wait_all_safe", "k_heap_aligned_alloc", "k_heap_calloc",
		"k_heap_realloc", "k_pipe_read", "k_pipe_write", "k_mbox_get":
		return role{waits: withTimeout, timeout: 3}
	case "k_pipe_get", "k_pipe_put":
		return role{waits: withTimeout, timeout: 5}
	case "assert_post_action", "z_fatal_error", "k_sys_fatal_error_handler", "arch_system_halt", "abort", "__assert_func", "__assert_no_args":
		return role{does: endsProgram}
	case "z_swap", "z_swap_irqlock", "arch_swap", "z_pend_curr", "z_add_timeout":
		return role{does: suspends}
	case "k_is_in_isr":
		return role{does: tellsInterrupt}
	case "device_is_ready", "z_device_is_ready", "z_device_ready", "device_usable_check", "z_device_usable_check":
		return role{does: tellsReady}
	case "device_get_binding":
		return role{does: findsDevice}
	case "device_init":
		return role{does: startsDevice}
	case "k_work_submit":
		return role{does: submitsWork}
	case "k_work_schedule", "k_work_reschedule":
		return role{does: submitsWork, timeout: 1}
	case "k_work_submit_to_queue", "z_work_submit_to_queue", "k_queue_append": // the last is from before 2.6
		return role{does: submitsToQueue}
	case "k_work_schedule_for_queue", "k_work_reschedule_for_queue", "k_delayed_work_submit_to_queue":
		return role{does: submitsToQueue, timeout: 2}
	}
	return role{}
}

const (
	systemCallPrefix = "z_impl_"
	generatedHeaders = "/include/generated/"

	// kernelState begins with the count of nested interrupts on the first CPU.
	kernelState = "_kernel"
	kernelRuns  = "z_sys_post_kernel"
	kernelStart = "z_cstart"

	systemQueue     = "k_sys_work_q"
	systemQueueInit = "k_sys_work_q_init"

	// threadStart calls a thread's entry, which threadSetup was given as its fourth parameter.
	threadStart, threadSetup = "z_thread_entry", "z_setup_new_thread"
	threadSetupEntry         = 3
	userSetup                = "k_thread_user_mode_enter" // is given one as its first
	mainThread, mainFunction = "bg_thread_main", "main"

	vectorTable = "_vector_table"
	// clockHandler is connected as an exception on some machines, and so is in no table.
	clockHandler = "sys_clock_isr"
	// dynamicConnect is given a handler as its third parameter.
	dynamicConnect, dynamicHandler = "arch_irq_connect_dynamic", 2
)

func kernelName(function string) string { return strings.TrimPrefix(function, systemCallPrefix) }

// dispatchKind tells the members through which the kernel calls into a context of its own.
func dispatchKind(m callgraph.Member) Kind {
	switch {
	case m == workHandler(), m == callgraph.Member{Struct: "k_work_user", Field: "handler"}:
		return Work
	case m == timerExpiry():
		return Timer
	case m.Struct == "_isr_table_entry":
		return Interrupt
	case isInitEntry(m), m == callgraph.Member{Struct: "device_ops", Field: "init"}:
		return Init
	}
	return 0
}

func isInitEntry(m callgraph.Member) bool {
	return m.Struct == "init_entry" || m.Struct == "init_function" || m.Struct == "service"
}

func timerExpiry() callgraph.Member { return callgraph.Member{Struct: "k_timer", Field: "expiry_fn"} }

// isBookkeeping tells the variables that point to a device only because it exists.
func isBookkeeping(variable string) bool {
	for _, prefix := range []string{"__init_", "__pm_", "__isr_", "__device", "_sw_isr_table", "z_shared_sw_isr_table", "_driver_isr", "__llext_sym", "wordlist"} {
		if strings.HasPrefix(variable, prefix) {
			return true
		}
	}
	return false
}

// oldSubmit is all that is left of a submission before Zephyr 2.6, and serves other queues too.
const oldSubmit = "k_queue_append"

// pollSubmit is called only by the other submitters, and by polling for a k_work_poll.
const pollSubmit = "z_work_submit_to_queue"

func workHandler() callgraph.Member { return callgraph.Member{Struct: "k_work", Field: "handler"} }

func isWorkItem(structName string) bool {
	return structName == "k_work" || structName == "k_work_delayable" || structName == "k_delayed_work"
}

// EndsProgram reports one of the functions that a fatal error goes through.
func EndsProgram(f *code.Function) bool { return roleOfFunction(f).does == endsProgram }
