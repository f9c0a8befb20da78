/* A thermometer on I2C, an accelerometer on SPI in a power domain, and a deferred barometer. */
#include <zephyr/drivers.h>
#include <zephyr/pm.h>

#define TEMP DT_NODELABEL(temp)
#define ACCEL DT_NODELABEL(accel)
#define BARO DT_NODELABEL(baro)

struct i2c_dt_spec {
	const struct device *bus;
	uint16_t addr;
};

struct tmp10_config {
	struct i2c_dt_spec i2c;
	struct gpio_dt_spec alert;
	uint8_t calibration[3];
};

struct accel3_config {
	const struct device *bus;
	uint32_t frequency;
};

static int i2c_sensor_fetch(const struct device *dev)
{
	const struct i2c_dt_spec *spec = dev->config;
	const struct i2c_driver_api *api = spec->bus->api;

	return api->transfer(spec->bus, spec->addr, dev->data);
}

static int accel3_fetch(const struct device *dev)
{
	const struct device *bus = ((const struct accel3_config *)dev->config)->bus;

	return ((const struct spi_driver_api *)bus->api)->transceive(bus, dev->data);
}

static int sensor_get(const struct device *dev, int32_t *value)
{
	*value = *(uint8_t *)dev->data;
	return 0;
}

static int accel3_attr_set(const struct device *dev, int attribute, int32_t value)
{
	return -ENOTSUP;
}

static int accel3_pm_action(const struct device *dev, int action)
{
	*(uint8_t *)dev->data = 0;
	return 0;
}

static DEVICE_API(sensor, tmp10_api) = {
	.sample_fetch = i2c_sensor_fetch,
	.channel_get = sensor_get,
};

static DEVICE_API(sensor, accel3_api) = {
	.attr_set = accel3_attr_set,
	.sample_fetch = accel3_fetch,
	.channel_get = sensor_get,
};

static DEVICE_API(sensor, baro2_api) = {
	.sample_fetch = i2c_sensor_fetch,
	.channel_get = sensor_get,
};

static const struct tmp10_config tmp10_config = {
	.i2c = {DEVICE_DT_GET(DT_PARENT(TEMP)), DT_REG_ADDR(TEMP)},
	.alert = GPIO_DT_SPEC(TEMP, alert_gpios),
	.calibration = DT_PROP(TEMP, calibration),
};

static const struct accel3_config accel3_config = {
	.bus = DEVICE_DT_GET(DT_PARENT(ACCEL)),
	.frequency = DT_PROP(ACCEL, spi_max_frequency),
};

static const struct i2c_dt_spec baro2_config = {DEVICE_DT_GET(DT_PARENT(BARO)), DT_REG_ADDR(BARO)};

static uint8_t tmp10_sample, accel3_sample, baro2_sample;

static int tmp10_init(const struct device *dev)
{
	return device_is_ready(tmp10_config.i2c.bus) ? 0 : -ENODEV;
}

static int accel3_init(const struct device *dev)
{
	return device_is_ready(accel3_config.bus) ? 0 : -ENODEV;
}

static int baro2_init(const struct device *dev)
{
	return device_is_ready(baro2_config.bus) ? 0 : -ENODEV;
}

PM_DEVICE_DT_DEFINE(ACCEL, 0, accel3_pm_action, DEVICE_DT_GET(DT_PHANDLE(ACCEL, power_domains)));

DEVICE_DT_DEFINE(TEMP, tmp10_init, NULL, &tmp10_sample, &tmp10_config, POST_KERNEL,
		 CONFIG_ACME_TMP10_INIT_PRIORITY, &tmp10_api);
DEVICE_DT_DEFINE(ACCEL, accel3_init, PM_DEVICE_DT_GET(ACCEL), &accel3_sample, &accel3_config,
		 POST_KERNEL, CONFIG_ACME_ACCEL3_INIT_PRIORITY, &accel3_api);
DEVICE_DT_DEFINE(BARO, baro2_init, NULL, &baro2_sample, &baro2_config, POST_KERNEL,
		 CONFIG_ACME_BARO2_INIT_PRIORITY, &baro2_api);
