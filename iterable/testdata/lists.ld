/* The input of the C preprocessor, for lists.c. */
#define ENTRIES(list) KEEP(*(SORT_BY_NAME(._##list.static.*)))
#define LIST(list) _##list##_list_start = .; ENTRIES(list) _##list##_list_end = .;
#define AREA(list) list##_area : { LIST(list) }

MEMORY {
	ROM (rx) : ORIGIN = 0x1000, LENGTH = 4K
	RAM (w) : ORIGIN = 0x20000000, LENGTH = 4K
}

SECTIONS {
	rodata : { __rodata_region_start = .; *(.rodata*) __rodata_region_end = .; } > ROM
	AREA(item) > ROM
	AREA(unused) > ROM
	AREA(wrapped) > ROM
	AREA(packed) > ROM
	AREA(in_flash) > ROM
	AREA(unnamed) > ROM
	log_const_sections : { __log_const_start = .; KEEP(*(.log_const_*)) __log_const_end = .; } > ROM
	first_area : { LIST(first) LIST(second) } > ROM
	AREA(strings) > ROM
	mixed_area : ALIGN(16) { LIST(mixed) } > ROM
	AREA(records) > ROM

	misaligned_area : ALIGN(8) SUBALIGN(4) { LONG(0) LIST(misaligned) } > ROM
	k_timer_area : ALIGN(8) SUBALIGN(4) { LONG(0) LIST(k_timer) } > ROM
	skipping_area : ALIGN(8) {
		_skipping_list_start = .; KEEP(*(._skipping.static.skipping_a)) . += 8; ENTRIES(skipping) _skipping_list_end = .;
	} > ROM
	subaligned_area : SUBALIGN(4) { LIST(subaligned) } > ROM
	partial_area : { _partial_list_start = .; ENTRIES(partial) . += 4; _partial_list_end = .; } > ROM
	early_start_area : ALIGN(8) { LONG(0) LIST(early_start) } > ROM
	cut_area : { _cut_list_start = .; KEEP(*(._cut.static.cut_a)) _cut_list_end = .; ENTRIES(cut) } > ROM
	.handmade : { _handmade_list_start = .; KEEP(*(._handmade.static.handmade_a)) _handmade_list_end = .; ENTRIES(handmade) } > ROM

	AREA(in_ram) > RAM AT > ROM
	AREA(arrays) > RAM AT > ROM
}
