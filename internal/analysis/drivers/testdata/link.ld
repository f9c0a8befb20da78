SECTIONS {
	.text 0x1000 : { *(.text*) }
	.rodata : { *(.rodata*) }
	.devices : { _device_list_start = .; KEEP(*(.devices)) _device_list_end = .; }
}
