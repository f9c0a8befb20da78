/* The I2C controller, and the I3C controller whose class extends it. */
#include <zephyr/drivers.h>
#include <zephyr/irq.h>

struct acme_i2c_config {
	struct acme_block block;
	uint32_t bitrate;
};

struct acme_i2c_data {
	uint32_t bitrate;
	uint16_t target;
};

static int acme_i2c_configure(const struct device *dev, uint32_t bitrate)
{
	((struct acme_i2c_data *)dev->data)->bitrate = bitrate;
	return 0;
}

static int acme_i2c_transfer(const struct device *dev, uint16_t address, uint8_t *byte)
{
	((struct acme_i2c_data *)dev->data)->target = address;
	*byte = (uint8_t)address;
	return 0;
}

static int acme_i3c_do_daa(const struct device *dev)
{
	return -ENOSYS;
}

void acme_i2c_isr(const void *arg)
{
	const struct device *dev = arg;

	((struct acme_i2c_data *)dev->data)->target = 0;
}

static DEVICE_API(i2c, acme_i2c_api) = {
	.configure = acme_i2c_configure,
	.transfer = acme_i2c_transfer,
};

static DEVICE_API(i3c, acme_i3c_api) = {
	.i2c_api = {.configure = acme_i2c_configure, .transfer = acme_i2c_transfer},
	.do_daa = acme_i3c_do_daa,
};

static int acme_i2c_init(const struct device *dev)
{
	acme_i2c_configure(dev, ((const struct acme_i2c_config *)dev->config)->bitrate);
	return acme_block_init(dev);
}

#define ACME_I2C_DEFINE(bus, node, prio) \
	static const struct acme_i2c_config acme_##bus##_config = { \
		ACME_BLOCK(node), DT_PROP(node, clock_frequency)}; \
	static struct acme_i2c_data acme_##bus##_data; \
	DEVICE_DT_DEFINE(node, acme_i2c_init, NULL, &acme_##bus##_data, &acme_##bus##_config, \
			 POST_KERNEL, prio, &acme_##bus##_api)

ACME_I2C_DEFINE(i2c, DT_NODELABEL(i2c0), CONFIG_I2C_INIT_PRIORITY);
ACME_I2C_DEFINE(i3c, DT_NODELABEL(i3c0), CONFIG_I3C_INIT_PRIORITY);
