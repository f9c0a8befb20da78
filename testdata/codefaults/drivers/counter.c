/* Two counters: rtc can only be read, and tick can also start and stop. */
#include <board.h>
#include <drivers.h>

static int rtc_get_value(const struct device *dev, uint32_t *ticks)
{
	*ticks = REGISTERS->rtc;
	return 0;
}

static DEVICE_API(counter, rtc_api) = {.get_value = rtc_get_value};
DEVICE_DEFINE(rtc, PRE_KERNEL_1, 60, .api = &rtc_api);

static int tick_start(const struct device *dev)
{
	REGISTERS->tick = 1;
	return 0;
}

static int tick_stop(const struct device *dev)
{
	REGISTERS->tick = 0;
	return 0;
}

static int tick_get_value(const struct device *dev, uint32_t *ticks)
{
	*ticks = REGISTERS->tick;
	return 0;
}

static DEVICE_API(counter, tick_api) = {.start = tick_start, .stop = tick_stop, .get_value = tick_get_value};
DEVICE_DEFINE(tick, PRE_KERNEL_1, 61, .api = &tick_api);
