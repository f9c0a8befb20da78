/* The clock controller. Like every driver here, it models its hardware in RAM. */
#include <zephyr/drivers.h>

#define NODE DT_NODELABEL(clk)

struct acme_clock_config {
	uintptr_t base;
	uint32_t frequency;
};

static const struct acme_clock_config acme_clock_config = {
	.base = DT_REG_ADDR(NODE),
	.frequency = DT_PROP(NODE, clock_frequency),
};

static uint32_t acme_clock_gates;

static int acme_clock_on(const struct device *dev, uint32_t id)
{
	*(uint32_t *)dev->data |= 1U << id;
	return 0;
}

static int acme_clock_off(const struct device *dev, uint32_t id)
{
	*(uint32_t *)dev->data &= ~(1U << id);
	return 0;
}

static int acme_clock_get_rate(const struct device *dev, uint32_t *rate)
{
	*rate = ((const struct acme_clock_config *)dev->config)->frequency;
	return 0;
}

static int acme_clock_set_rate(const struct device *dev, uint32_t rate)
{
	return -ENOSYS;
}

static DEVICE_API(clock_control, acme_clock_api) = {
	.on = acme_clock_on,
	.off = acme_clock_off,
	.get_rate = acme_clock_get_rate,
	.set_rate = acme_clock_set_rate,
};

static int acme_clock_init(const struct device *dev)
{
	return acme_clock_on(dev, 0);
}

DEVICE_DT_DEFINE(NODE, acme_clock_init, NULL, &acme_clock_gates, &acme_clock_config,
		 PRE_KERNEL_1, CONFIG_CLOCK_CONTROL_INIT_PRIORITY, &acme_clock_api);

int acme_block_init(const struct device *dev)
{
	const struct acme_block *block = dev->config;

	return device_is_ready(block->clock) ? acme_clock_on(block->clock, block->clock_id) : -ENODEV;
}
