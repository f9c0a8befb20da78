CONFIG_USERSPACE = 1;
CONFIG_LINKER_USE_PINNED_SECTION = 1;

SECTIONS {
	.text 0x100 : { *(.text*) }
	.constants 0x400 : { KEEP(*(.constants)) *(.*rodata*) }
	.data 0x800 : {
		_static_kernel_objects_begin = .;
		KEEP(*(.ready))
		_static_kernel_objects_end = .;
		KEEP(*(.early)) KEEP(*(.late)) KEEP(*(.kernel))
		_app_smem_start = .;
		KEEP(*(.user))
		_app_smem_end = .;
		_app_smem_pinned_start = .;
		KEEP(*(.pinned))
		_app_smem_pinned_end = .;
		z_user_stacks_start = .;
		KEEP(*(.stacks))
		z_user_stacks_end = .;
		*(.*data*) *(.*bss*)
	}
	/DISCARD/ : { *(.comment) *(.note*) *(.eh_frame) *(.ARM.exidx*) *(.debug_frame) }
}
