/* Two GPIO controllers. The port runs its callbacks in its interrupt, and the expander on the system work queue. */
#include <board.h>
#include <drivers.h>
#include <kernel.h>

struct port_data {
	struct gpio_callback *callbacks;
};

struct expander_config {
	const struct device *bus;
	const struct device *interrupt_port;
};

struct expander_data {
	const struct device *dev;
	struct gpio_callback *callbacks;
	struct gpio_callback interrupt;
	struct k_work work;
};

static inline int gpio_manage_callback(struct gpio_callback **list, struct gpio_callback *callback, bool set)
{
	if (!set) {
		return -ENOSYS;
	}
	callback->next = *list;
	*list = callback;
	return 0;
}

static inline void gpio_fire_callbacks(struct gpio_callback **list, const struct device *dev, uint32_t pins)
{
	for (struct gpio_callback *callback = *list; callback != NULL; callback = callback->next) {
		if (callback->pin_mask & pins) {
			callback->handler(dev, callback, pins);
		}
	}
}

static int port_manage_callback(const struct device *dev, struct gpio_callback *callback, bool set)
{
	struct port_data *data = dev->data;

	return gpio_manage_callback(&data->callbacks, callback, set);
}

void port_isr(const void *arg)
{
	const struct device *dev = arg;
	struct port_data *data = dev->data;

	gpio_fire_callbacks(&data->callbacks, dev, REGISTERS->pins);
}

static struct port_data port_data;
static DEVICE_API(gpio, port_api) = {.manage_callback = port_manage_callback};
DEVICE_DEFINE(port, PRE_KERNEL_1, 40, .api = &port_api, .data = &port_data);

static int expander_manage_callback(const struct device *dev, struct gpio_callback *callback, bool set)
{
	struct expander_data *data = dev->data;

	return gpio_manage_callback(&data->callbacks, callback, set);
}

static void fine_expander_work(struct k_work *work)
{
	struct expander_data *data = CONTAINER_OF(work, struct expander_data, work);
	const struct expander_config *config = data->dev->config;
	uint8_t pins = 0;

	if (i2c_transfer(config->bus, &pins, 1, 0x20) == 0) {
		gpio_fire_callbacks(&data->callbacks, data->dev, pins);
	}
}

static void fine_expander_interrupt(const struct device *port, struct gpio_callback *callback, uint32_t pins)
{
	k_work_submit(&CONTAINER_OF(callback, struct expander_data, interrupt)->work);
}

static int fine_expander_init(const struct device *dev)
{
	const struct expander_config *config = dev->config;
	struct expander_data *data = dev->data;

	if (!device_is_ready(config->bus)) {
		return -ENODEV;
	}
	data->dev = dev;
	k_work_init(&data->work, fine_expander_work);
	gpio_init_callback(&data->interrupt, fine_expander_interrupt, 8);
	return gpio_add_callback(config->interrupt_port, &data->interrupt);
}

static const struct expander_config expander_config = {.bus = DEVICE_GET(locked_bus), .interrupt_port = DEVICE_GET(port)};
static struct expander_data expander_data;
static DEVICE_API(gpio, expander_api) = {.manage_callback = expander_manage_callback};
DEVICE_DEFINE(expander, POST_KERNEL, 65, .ops.init = fine_expander_init, .api = &expander_api,
	      .config = &expander_config, .data = &expander_data);
