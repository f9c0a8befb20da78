SECTIONS {
	. = 0;
	.text : { *(.text.at_zero) *(.text*) }
	.data : { KEEP(*(.keep*)) *(.*data*) *(.*bss*) }
	/DISCARD/ : { *(.comment) *(.note*) *(.eh_frame) *(.ARM.exidx*) *(.debug_frame) }
}
