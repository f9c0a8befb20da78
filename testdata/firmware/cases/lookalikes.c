/* Objects outside the device list that are named, and in one case sized, like devices. */
#include <zephyr/device.h>

#define LIKE(label, suffix) CAT(DEVICE_SYMBOL(DT_DEVICE_ID(DT_NODELABEL(label))), suffix)

struct exported_symbol {
	const char *name;
	const void *address;
};

const uint32_t LIKE(uart0, __phy)[3] = {1, 2, 3};
const struct exported_symbol LIKE(uart0, _sym) = {"console", DEVICE_DT_GET(DT_NODELABEL(uart0))};
const struct device LIKE(uart0, _shadow) = {.name = "shadow"};
