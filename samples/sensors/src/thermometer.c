/* SPDX-License-Identifier: Apache-2.0 */

#define DT_DRV_COMPAT acme_thermometer

#include <zephyr/drivers/sensor.h>

#ifndef DEVICE_API /* before Zephyr 4.1 */
#define DEVICE_API(class, name) const struct class##_driver_api name
#endif

struct thermometer_config {
	int celsius;
};

static int thermometer_fetch(const struct device *dev, enum sensor_channel channel)
{
	return 0;
}

static int thermometer_get(const struct device *dev, enum sensor_channel channel,
			   struct sensor_value *value)
{
	const struct thermometer_config *config = dev->config;

	if (channel != SENSOR_CHAN_AMBIENT_TEMP) {
		return -ENOTSUP;
	}
	*value = (struct sensor_value){.val1 = config->celsius};
	return 0;
}

static DEVICE_API(sensor, thermometer_api) = {
	.sample_fetch = thermometer_fetch,
	.channel_get = thermometer_get,
};

#define THERMOMETER_DEFINE(inst)                                                                   \
	static const struct thermometer_config config_##inst = {DT_INST_PROP(inst, celsius)};      \
	DEVICE_DT_INST_DEFINE(inst, NULL, NULL, NULL, &config_##inst, POST_KERNEL,                 \
			      CONFIG_SENSOR_INIT_PRIORITY, &thermometer_api);

DT_INST_FOREACH_STATUS_OKAY(THERMOMETER_DEFINE)

/* A sensor without a node, which no devicetree macro could find. */
static const struct thermometer_config board_config = {.celsius = 35};
DEVICE_DEFINE(board_thermometer, "board", NULL, NULL, NULL, &board_config, POST_KERNEL,
	      CONFIG_SENSOR_INIT_PRIORITY, &thermometer_api);
