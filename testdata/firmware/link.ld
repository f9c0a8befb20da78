/* The linker script of every image. It goes through the C preprocessor. */

#ifdef RELOCATABLE
#define IN(region)
#define AT_ZERO 0
#else
#define IN(region) > region
#define AT_ZERO
MEMORY
{
	ROM (rx) : ORIGIN = ROM_BASE, LENGTH = 64K
	RAM (rw) : ORIGIN = RAM_BASE, LENGTH = 32K
	IDT_LIST (w) : ORIGIN = RAM_BASE + 0x100000, LENGTH = 2K
}
#endif

#define SORTED(pattern) KEEP(*(SORT_BY_NAME(pattern)))
#define LIST(type) _##type##_list_start = .; SORTED(._##type.static.*) _##type##_list_end = .;
#define AREA(type, region) \
	type##_area AT_ZERO : ALIGN(__SIZEOF_POINTER__) { LIST(type) } IN(region)

#ifdef NO_LEVEL_SYMBOLS
#define LEVEL_START(level)
#else
#define LEVEL_START(level) __init_##level##_start = .;
#endif

/* Priorities sort as text, so each number of digits has a pattern of its own. */
#if RELEASE >= 402
#define INIT_LEVEL(level) \
	LEVEL_START(level) SORTED(.z_init_##level##_P_?_*) SORTED(.z_init_##level##_P_??_*)
#else
#define INIT_LEVEL(level) LEVEL_START(level) SORTED(.z_init_##level?_*) SORTED(.z_init_##level??_*)
#endif
#define DEVICE_LEVEL(level) \
	__device_##level##_start = .; SORTED(.z_device_##level?_*) SORTED(.z_device_##level??_*)

#if RELEASE >= 303
#define EACH_LEVEL(fn) fn(EARLY) EACH_KERNEL_LEVEL(fn)
#else
#define EACH_LEVEL(fn) EACH_KERNEL_LEVEL(fn)
#endif
#define EACH_KERNEL_LEVEL(fn) fn(PRE_KERNEL_1) fn(PRE_KERNEL_2) fn(POST_KERNEL) fn(APPLICATION) fn(SMP)

/* HANDLE_PASS says whose arrays the image keeps: the drivers' (1) or the generated ones (2). */
#define HANDLES_OF(name, pass) \
	name AT_ZERO : ALIGN(2) { __##name##_start = .; SORTED(.__##name##_pass##pass*) __##name##_end = .; }
#define HANDLES_AS(name, pass) HANDLES_OF(name, pass)
#if RELEASE >= 305
#define HANDLES HANDLES_AS(device_deps, HANDLE_PASS)
#else
#define HANDLES HANDLES_AS(device_handles, HANDLE_PASS)
#endif

#define CLASS(name) LIST(name##_driver_api)
#define CLASS_END(name) _##name##_driver_api_ext_end = .;
#define LEAF_CLASS(name) CLASS(name) CLASS_END(name)
#define CLASS_AREA(name) AREA(name##_driver_api, ROM)
#define CLASSES_BEFORE_I2C(fn) fn(adc) fn(clock_control) fn(counter) fn(gpio)
#define CLASSES_AFTER_I2C(fn) fn(i2s) fn(led) fn(regulator) fn(sensor) fn(spi) fn(uart)

ENTRY(__start)

SECTIONS
{
	rom_start AT_ZERO : { KEEP(*(.rom_start)) } IN(ROM)
	text AT_ZERO : { *(.text .text.*) } IN(ROM)

	initlevel AT_ZERO : ALIGN(__SIZEOF_POINTER__)
	{
		__init_start = .;
		EACH_LEVEL(INIT_LEVEL)
		__init_end = .;
#if RELEASE >= 307 && RELEASE < 402
		__deferred_init_list_start = .;
		KEEP(*(.z_deferred_init*))
		__deferred_init_list_end = .;
#endif
	} IN(ROM)

#if RELEASE >= 304
	device_area AT_ZERO : ALIGN(__SIZEOF_POINTER__)
	{
		_device_list_start = .;
		SORTED(._device.static.*_?_*)
		SORTED(._device.static.*_??_*)
		_device_list_end = .;
	} IN(ROM)
#else
	devices AT_ZERO : ALIGN(__SIZEOF_POINTER__)
	{
		__device_start = .;
		EACH_LEVEL(DEVICE_LEVEL)
		__device_end = .;
	} IN(ROM)
#endif

#ifdef INIT_SERVICES
	AREA(service, ROM)
#endif

#ifndef CONFIG_DEVICE_DEPS_DYNAMIC
	HANDLES IN(ROM)
#endif

#if RELEASE >= 405
	device_api_area AT_ZERO : ALIGN(__SIZEOF_POINTER__)
	{
		CLASSES_BEFORE_I2C(LEAF_CLASS)
		CLASS(i2c) CLASS(i3c) LEAF_CLASS(i3c_hdr) CLASS_END(i3c) CLASS_END(i2c)
		CLASSES_AFTER_I2C(LEAF_CLASS)
	} IN(ROM)
#elif RELEASE >= 401
	CLASSES_BEFORE_I2C(CLASS_AREA)
	CLASS_AREA(i2c) CLASS_AREA(i3c) CLASS_AREA(i3c_hdr)
	CLASSES_AFTER_I2C(CLASS_AREA)
#endif

#if defined(FAULT_FORCED_ALIGNMENT)
	four_bytes : ALIGN(8) { LONG(0) } IN(ROM)
	shell_command_area . : SUBALIGN(4) { LIST(shell_command) } IN(ROM)
#else
	AREA(shell_command, ROM)
#endif
#ifdef COLLECT_WIDGETS
	AREA(widget, ROM)
#endif
	AREA(log_strings, ROM)
	rodata AT_ZERO : { *(.rodata .rodata.* .srodata .srodata.*) } IN(ROM)

	datas AT_ZERO : { *(.data .data.* .sdata .sdata.*) } IN(RAM)
	sw_isr_table AT_ZERO : { KEEP(*(.gnu.linkonce.sw_isr_table)) } IN(RAM)
	shared_sw_isr_table AT_ZERO : { KEEP(*(.gnu.linkonce.shared_sw_isr_table)) } IN(RAM)
	device_states AT_ZERO :
	{
		__device_states_start = .;
		KEEP(*(.z_devstate))
		__device_states_end = .;
	} IN(RAM)
#ifdef CONFIG_DEVICE_DEPS_DYNAMIC
	HANDLES IN(RAM)
#endif
#ifdef CONFIG_DEVICE_MUTABLE
	AREA(device_mutable, RAM)
#endif
	AREA(soft_timer, RAM)
	bss AT_ZERO (NOLOAD) : { *(.bss .bss.* .sbss .sbss.* COMMON) } IN(RAM)
#ifndef RELOCATABLE
	stack_top = ORIGIN(RAM) + LENGTH(RAM);
#endif

	.intList AT_ZERO : { KEEP(*(.intList)) } IN(IDT_LIST)

	/DISCARD/ : { *(.__device_*_pass1 .ARM.exidx* .eh_frame .note.gnu.* .debug_frame) }
}
