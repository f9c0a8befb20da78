/* Two drivers whose configs point at a device that starts later. */
#include <board.h>
#include <drivers.h>

struct thermostat_config {
	int limit;
	const struct device *gauge;
};

struct recorder_data {
	const struct device *source;
};

static const struct thermostat_config thermostat_config = {.limit = 30, .gauge = DEVICE_GET(gauge_late)};
static const struct thermostat_config recorder_config = {.limit = 90, .gauge = DEVICE_GET(gauge_late)};
static struct recorder_data recorder_data;

static int bad_thermostat_init(const struct device *dev)
{
	const struct thermostat_config *config = dev->config;

	return sensor_sample_fetch(config->gauge); /* use-before-init: bad_thermostat_init */
}
DEVICE_DEFINE(thermostat, POST_KERNEL, CONFIG_ACME_THERMOSTAT_INIT_PRIORITY, .ops.init = bad_thermostat_init,
	      .config = &thermostat_config);

static int fine_recorder_init(const struct device *dev)
{
	const struct thermostat_config *config = dev->config;
	struct recorder_data *data = dev->data;

	data->source = config->gauge;
	return 0;
}
DEVICE_DEFINE(recorder, POST_KERNEL, 61, .ops.init = fine_recorder_init, .config = &recorder_config,
	      .data = &recorder_data);
