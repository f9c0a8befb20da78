SECTIONS {
	. = 0x1000;
	.text : { *(.text*) }
	.data : { KEEP(*(.keep)) *(.*data*) *(.*bss*) }
	/DISCARD/ : { *(.comment) *(.note*) *(.eh_frame) *(.ARM.exidx*) *(.debug_frame) }
}
