/* The input of the C preprocessor, for apis.c. */
#define LIST(list) _##list##_list_start = .; KEEP(*(SORT_BY_NAME(._##list.static.*))) _##list##_list_end = .;
#define AREA(list) list##_area : { LIST(list) }

SECTIONS {
	rodata 0x1000 : { *(.rodata*) }
	AREA(device)
	AREA(adc_driver_api)
	AREA(led_driver_api)
	led_again : { LIST(led_driver_api) }
	AREA(note)
	AREA(device_mutable)
	datas : { KEEP(*(.data*)) LIST(gpio_driver_api) }
}
