/* Lists the UARTs through the enumeration header. */
#include <zephyr/kernel.h>
#include <zpost/device_enum.h>

#if defined(FAULT_DEVICE_FROM_HEADER) && !DEVICE_ENUM_IS_STUB
#include "../../firmware/cases/late_device.c"
#endif

/* Unused under the empty header, which must not fail -Werror. */
static void print_name(const struct device *dev)
{
	print(" ");
	print(dev->name);
}

#define PRINT_NAME(e) print_name(DEVICE_POINTER_FROM_ENUM(e));

int app_main(void)
{
	print(TITLE);
	DEVICE_FOREACH_DEVICE_OF_CLASS(uart, PRINT_NAME)
	print("\nPASS\n");
	return 0;
}
