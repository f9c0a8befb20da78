/* A sensor with four instances: one starts early, one late, and two are deferred. */
#include <board.h>
#include <drivers.h>

struct gauge_data {
	int32_t offset;
	int32_t sample;
};

static int gauge_sample_fetch(const struct device *dev)
{
	struct gauge_data *data = dev->data;

	data->sample = REGISTERS->gauge - data->offset;
	return 0;
}

static int gauge_channel_get(const struct device *dev, int32_t *value)
{
	struct gauge_data *data = dev->data;

	*value = data->sample;
	return 0;
}

static int gauge_init(const struct device *dev)
{
	struct gauge_data *data = dev->data;

	data->offset = REGISTERS->gauge;
	return 0;
}

static DEVICE_API(sensor, gauge_api) = {.sample_fetch = gauge_sample_fetch, .channel_get = gauge_channel_get};

#define GAUGE_DEFINE(id, prio, flags_) \
	static struct gauge_data id##_data; \
	DEVICE_DEFINE(id, POST_KERNEL, prio, .ops.init = gauge_init, .data = &id##_data, .api = &gauge_api, .flags = flags_)

GAUGE_DEFINE(gauge_early, CONFIG_ACME_EARLY_GAUGE_INIT_PRIORITY, 0);
GAUGE_DEFINE(gauge_late, CONFIG_ACME_GAUGE_INIT_PRIORITY, 0);
GAUGE_DEFINE(gauge_deferred, 21, DEVICE_FLAG_INIT_DEFERRED);
GAUGE_DEFINE(gauge_on_demand, 71, DEVICE_FLAG_INIT_DEFERRED);
