/* A device that only the final link has, so that the devices after it change handles. */
#include <zephyr/device.h>

static int latecomer_init(const struct device *dev)
{
	return 0;
}

DEVICE_DEFINE(latecomer, "LATECOMER", latecomer_init, NULL, NULL, NULL, PRE_KERNEL_2, 10, NULL);
