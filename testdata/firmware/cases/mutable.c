/* The watchdog as a mutable device: it lies in RAM, outside the device list, and has no handle. */
#include <zephyr/devicetree.h>

/* Leaves out the declarations, which are const. */
#undef DT_FOREACH_OKAY_HELPER
#define DT_FOREACH_OKAY_HELPER(fn)
#include <zephyr/drivers.h>

#define NODE DT_NODELABEL(wdt)
#define ID DT_DEVICE_ID(NODE)

static int acme_watchdog_init(const struct device *dev)
{
	return 0;
}

static DEVICE_API(counter, acme_watchdog_api) = {.get_value = NULL};
static struct device_state CAT(__devstate_, ID) KEEP_IN(".z_devstate");

HANDLES_DEFINE(ID, DT_DEP_ORD(NODE), CAT(NODE, _REQUIRES_ORDS) HANDLE_SEP, HANDLE_SEP)

struct device DEVICE_SYMBOL(ID) KEEP_IN("._device_mutable.static.3_60_") = {
	.name = DT_NAME(NODE),
	.api = &acme_watchdog_api,
	.state = &CAT(__devstate_, ID),
	.ops = {.init = acme_watchdog_init},
	.deps = CAT(HANDLES_PREFIX, ID),
};

INIT_ENTRY(CAT(__init_, DEVICE_SYMBOL(ID)),
	   INIT_SECTION_NAME(POST_KERNEL, 60, CAT(NODE, _ORD_STR_SORTABLE))) = {{NULL}, &DEVICE_SYMBOL(ID)};
