/* The Makefile defines rom and ram. */
ENTRY(__start)

SECTIONS
{
	/* The memory below RAM is forbidden, so a thread that outgrows this stack faults at once. */
	first_stack ram (NOLOAD) : { *(.bss._k_thread_stack_sampler) }
	datas : { *(.data .data.* .sdata .sdata.*) KEEP(*(.z_devstate)) }
	bss (NOLOAD) : { *(.bss .bss.* .sbss .sbss.*) }
	/* QEMU puts the number of a fault here. */
	chosen_fault = ram + 0x8000;

	. = rom;
	rom_start : { _vector_start = .; KEEP(*(.exc_vector_table)) _vector_end = .; . = ALIGN(256); }
	text : { *(.text .text.*) }
	initlevel : ALIGN(4)
	{
		__init_start = .;
		__init_PRE_KERNEL_1_start = .;
		KEEP(*(SORT(.z_init_PRE_KERNEL_1_P_*)))
		__init_PRE_KERNEL_2_start = .;
		__init_POST_KERNEL_start = .;
		__init_APPLICATION_start = .;
		__init_end = .;
	}
	device_area : { _device_list_start = .; KEEP(*(SORT(._device.static.*))) _device_list_end = .; }
	counter_driver_api_area :
	{
		_counter_driver_api_list_start = .;
		KEEP(*(SORT(._counter_driver_api.static.*)))
		_counter_driver_api_list_end = .;
	}
	_static_thread_data_area : ALIGN(8)
	{
		__static_thread_data_list_start = .;
		KEEP(*(SORT(.__static_thread_data.static.*)))
		__static_thread_data_list_end = .;
	}
	sw_isr_table : { KEEP(*(.gnu.linkonce.sw_isr_table)) }
	rodata : { *(.rodata .rodata.* .srodata .srodata.*) }

	CONFIG_GEN_ISR_TABLES = 1;
	CONFIG_GEN_SW_ISR_TABLE = 1;
	CONFIG_GEN_IRQ_START_VECTOR = 0;
	CONFIG_NUM_IRQS = 4;
	CONFIG_MULTITHREADING = 1;

	/DISCARD/ : { *(.ARM.exidx* .eh_frame .note.gnu.* .comment) }
}
