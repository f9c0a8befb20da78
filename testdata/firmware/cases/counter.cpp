// A driver in C++: its API struct and its operation have mangled symbols.
#include <zephyr/drivers.h>

namespace acme {

struct Counter {
	static int value(const device *dev, uint32_t *ticks)
	{
		*ticks = ++*static_cast<uint32_t *>(dev->data);
		return 0;
	}

	static int init(const device *)
	{
		return 0;
	}
};

static uint32_t ticks;
static DEVICE_API(counter, counter_api) = {.get_value = Counter::value};

} // namespace acme

DEVICE_DEFINE(counter, "COUNTER", acme::Counter::init, NULL, &acme::ticks, NULL, POST_KERNEL, 96,
	      &acme::counter_api);
