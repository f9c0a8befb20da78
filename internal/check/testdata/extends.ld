/* The input of the C preprocessor, for extends.c. */
#define LIST(list) _##list##_list_start = .; KEEP(*(SORT_BY_NAME(._##list.static.*))) _##list##_list_end = .;
#ifdef NESTED
#define END(list) _##list##_ext_end = .;
#else
#define END(list)
#endif

#ifdef ASSERTED
CONFIG_DEVICE_API_ASSERT = 1;
#endif

SECTIONS {
	rodata 0x1000 : { *(.text*) *(.rodata*) }
	device_area : { LIST(device) }
	device_api_area : {
		LIST(gpio_driver_api) END(gpio_driver_api)
		LIST(i2c_driver_api) LIST(i3c_driver_api) END(i3c_driver_api) END(i2c_driver_api)
		LIST(antenna_driver_api) END(antenna_driver_api)
		LIST(keypad_driver_api) END(keypad_driver_api)
	}
}
