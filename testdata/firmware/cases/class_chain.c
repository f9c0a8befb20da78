/* A device of a class two steps below i2c, and one of an unrelated class that sorts between. */
#include <zephyr/drivers.h>

static int succeed(const struct device *dev)
{
	return 0;
}

static DEVICE_API(i3c_hdr, acme_i3c_hdr_api) = {.i3c_api = {.do_daa = succeed}, .enter_hdr = succeed};
static DEVICE_API(i2s, acme_i2s_api) = {.trigger = succeed};

DEVICE_DEFINE(i3c_hdr, "I3C_HDR", succeed, NULL, NULL, NULL, POST_KERNEL, 96, &acme_i3c_hdr_api);
DEVICE_DEFINE(i2s, "I2S", succeed, NULL, NULL, NULL, POST_KERNEL, 97, &acme_i2s_api);
