/* Two GPIO banks that share an interrupt line. The second has an API struct of its own. */
#include <zephyr/drivers.h>
#include <zephyr/irq.h>

struct acme_gpio_config {
	struct acme_block block;
	uint8_t ngpios;
	bool wakeup_source;
};

struct acme_gpio_data {
	uint32_t outputs;
	uint32_t levels;
	uint32_t armed;
};

static int acme_gpio_configure(const struct device *dev, uint8_t pin, bool output)
{
	const struct acme_gpio_config *config = dev->config;
	struct acme_gpio_data *data = dev->data;

	if (pin >= config->ngpios) {
		return -EINVAL;
	}
	data->outputs |= (uint32_t)output << pin;
	return 0;
}

static int acme_gpio_get(const struct device *dev, uint32_t *value)
{
	*value = ((struct acme_gpio_data *)dev->data)->levels;
	return 0;
}

static int acme_gpio_toggle(const struct device *dev, uint32_t pins)
{
	((struct acme_gpio_data *)dev->data)->levels ^= pins;
	return 0;
}

static int acme_gpio_arm(const struct device *dev, uint8_t pin)
{
	((struct acme_gpio_data *)dev->data)->armed |= 1U << pin;
	return 0;
}

static int acme_gpio_lite_arm(const struct device *dev, uint8_t pin)
{
	return -ENOTSUP;
}

void acme_gpio_isr(const void *arg)
{
	const struct device *dev = arg;

	((struct acme_gpio_data *)dev->data)->armed = 0;
}

static DEVICE_API(gpio, acme_gpio_api) = {
	.pin_configure = acme_gpio_configure,
	.port_get_raw = acme_gpio_get,
	.port_toggle_bits = acme_gpio_toggle,
	.pin_interrupt_configure = acme_gpio_arm,
};

#ifdef FAULT_API_OUTSIDE
static const struct gpio_driver_api acme_gpio_lite_api = {
#else
static DEVICE_API(gpio, acme_gpio_lite_api) = {
#endif
	.pin_configure = acme_gpio_configure,
	.port_get_raw = acme_gpio_get,
	.pin_interrupt_configure = acme_gpio_lite_arm,
};

static int acme_gpio_init(const struct device *dev)
{
	((struct acme_gpio_data *)dev->data)->outputs = 0;
	return acme_block_init(dev);
}

#define ACME_GPIO_DEFINE(n, node, api) \
	static const struct acme_gpio_config acme_gpio_config_##n = { \
		ACME_BLOCK(node), DT_PROP(node, ngpios), DT_PROP(node, wakeup_source)}; \
	static struct acme_gpio_data acme_gpio_data_##n; \
	DEVICE_DT_DEFINE(node, acme_gpio_init, NULL, &acme_gpio_data_##n, &acme_gpio_config_##n, \
			 PRE_KERNEL_1, CONFIG_GPIO_INIT_PRIORITY, api)

ACME_GPIO_DEFINE(0, DT_NODELABEL(gpio0), &acme_gpio_api);
ACME_GPIO_DEFINE(1, DT_NODELABEL(gpio1), &acme_gpio_lite_api);
