/* The linker script of every build. */

MEMORY
{
	ROM (rx) : ORIGIN = 0x08000000, LENGTH = 64K
	RAM (rw) : ORIGIN = 0x20000000, LENGTH = 32K
}

ENTRY(__start)

SECTIONS
{
	rom_start : { _vector_start = .; KEEP(*(.exc_vector_table)) _vector_end = .; } > ROM
	text : { *(.text .text.*) } > ROM

	/* Priorities sort as text, so each has two digits. */
	initlevel : ALIGN(8)
	{
		__init_start = .;
		__init_EARLY_start = .;
		KEEP(*(SORT(.z_init_EARLY_P_*)))
		__init_PRE_KERNEL_1_start = .;
		KEEP(*(SORT(.z_init_PRE_KERNEL_1_P_*)))
		__init_PRE_KERNEL_2_start = .;
		KEEP(*(SORT(.z_init_PRE_KERNEL_2_P_*)))
		__init_POST_KERNEL_start = .;
		KEEP(*(SORT(.z_init_POST_KERNEL_P_*)))
		__init_APPLICATION_start = .;
		KEEP(*(SORT(.z_init_APPLICATION_P_*)))
		__init_end = .;
	} > ROM

	device_area : ALIGN(8)
	{
		_device_list_start = .;
		KEEP(*(SORT(._device.static.*)))
		_device_list_end = .;
	} > ROM

	counter_driver_api_area : ALIGN(8)
	{
		_counter_driver_api_list_start = .;
		KEEP(*(SORT(._counter_driver_api.static.*)))
		_counter_driver_api_list_end = .;
	} > ROM

	gpio_driver_api_area : ALIGN(8)
	{
		_gpio_driver_api_list_start = .;
		KEEP(*(SORT(._gpio_driver_api.static.*)))
		_gpio_driver_api_list_end = .;
	} > ROM

	i2c_driver_api_area : ALIGN(8)
	{
		_i2c_driver_api_list_start = .;
		KEEP(*(SORT(._i2c_driver_api.static.*)))
		_i2c_driver_api_list_end = .;
	} > ROM

	sensor_driver_api_area : ALIGN(8)
	{
		_sensor_driver_api_list_start = .;
		KEEP(*(SORT(._sensor_driver_api.static.*)))
		_sensor_driver_api_list_end = .;
	} > ROM

	uart_driver_api_area : ALIGN(8)
	{
		_uart_driver_api_list_start = .;
		KEEP(*(SORT(._uart_driver_api.static.*)))
		_uart_driver_api_list_end = .;
	} > ROM

	_static_thread_data_area : ALIGN(8)
	{
		__static_thread_data_list_start = .;
		KEEP(*(SORT(.__static_thread_data.static.*)))
		__static_thread_data_list_end = .;
	} > ROM

	sw_isr_table : { KEEP(*(.gnu.linkonce.sw_isr_table)) } > ROM
	rodata : { *(.rodata .rodata.* .srodata .srodata.*) } > ROM

	datas : { *(.data .data.* .sdata .sdata.*) } > RAM
	device_states : { __device_states_start = .; KEEP(*(.z_devstate)) __device_states_end = .; } > RAM
	bss (NOLOAD) : { *(.bss .bss.* .sbss .sbss.*) } > RAM

	/DISCARD/ : { *(.ARM.exidx* .eh_frame .note.gnu.* .comment) }
}
