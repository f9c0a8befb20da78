package threads

// This file is all that the analysis knows of Zephyr's functions and variables by name.

const (
	// threadSetup is given every thread. Its parameters are the indices below.
	threadSetup = "z_setup_new_thread"
	// machineSetup is given the first seven of them, with the stack's top in place of its size.
	machineSetup     = "arch_new_thread"
	nameSetter       = "z_impl_k_thread_name_set"
	userEnter        = "k_thread_user_mode_enter"
	assertionHandler = "assert_post_action"
	queueRunner      = "k_work_queue_run"

	mainEntry, idleEntry = "bg_thread_main", "idle"
	kernelStart          = "z_cstart"
	mainStack            = "z_main_stack"
	interruptStacks      = "z_interrupt_stacks"
	privilegedStacks     = "priv_stacks"

	staticsStart       = "z_init_static_threads"
	staticStruct       = "_static_thread_data"
	staticSymbolPrefix = "_k_thread_data_"
	staticStackPrefix  = "_k_thread_stack_"
	// checkedPrefix marks what passes on a system call from user mode.
	checkedPrefix, unpackedPrefix = "z_vrfy_", "z_mrsh_"

	// userOption is K_USER, and floatOption K_FP_REGS.
	userOption, floatOption = 1 << 2, 1 << 1
)

// The parameters of threadSetup.
const (
	threadParameter = iota
	stackParameter
	sizeParameter
	entryParameter
	firstParameter
	secondParameter
	thirdParameter
	priorityParameter
	optionsParameter
	nameParameter
)

// isQueueEntry tells the functions that serve the work queue in their first parameter.
func isQueueEntry(name string) bool {
	return name == "work_queue_main" || name == "z_work_q_main" || name == "z_work_user_q_main"
}

// isStackByte tells the struct that a stack is an array of.
func isStackByte(name string) bool {
	return name == "z_thread_stack_element" || name == "_k_thread_stack_element"
}

// sizeOptions lists the options that may set the size of a stack of the kernel or of a subsystem.
func sizeOptions(symbol string) []string {
	switch symbol {
	case mainStack:
		return []string{"CONFIG_MAIN_STACK_SIZE"}
	case "z_idle_stacks":
		return []string{"CONFIG_IDLE_STACK_SIZE"}
	case interruptStacks:
		return []string{"CONFIG_ISR_STACK_SIZE"}
	case "sys_work_q_stack":
		return []string{"CONFIG_SYSTEM_WORKQUEUE_STACK_SIZE"}
	case "logging_stack":
		return []string{"CONFIG_LOG_PROCESS_THREAD_STACK_SIZE"}
	case "mgmt_stack":
		return []string{"CONFIG_NET_MGMT_EVENT_STACK_SIZE"}
	case "rx_stack":
		return []string{"CONFIG_NET_RX_STACK_SIZE"}
	case "tx_stack":
		return []string{"CONFIG_NET_TX_STACK_SIZE"}
	case "work_q_stack":
		return []string{"CONFIG_NET_TCP_WORKQ_STACK_SIZE"}
	case "rx_thread_stack":
		return []string{"CONFIG_BT_RX_STACK_SIZE"}
	case "tx_thread_stack":
		return []string{"CONFIG_BT_HCI_TX_STACK_SIZE"}
	case "prio_recv_thread_stack":
		return []string{"CONFIG_BT_CTLR_RX_PRIO_STACK_SIZE"}
	case "recv_thread_stack":
		return []string{"CONFIG_BT_CTLR_RX_STACK_SIZE", "CONFIG_BT_RX_STACK_SIZE"}
	case "bt_lw_stack_area":
		return []string{"CONFIG_BT_LONG_WQ_STACK_SIZE"}
	}
	return nil
}

const shellEntry, shellOption = "shell_thread", "CONFIG_SHELL_STACK_SIZE"
