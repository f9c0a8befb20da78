/* Five driver classes, each cut down to a few operations. */
#pragma once

#include <device.h>

struct gpio_callback;
typedef void (*gpio_callback_handler_t)(const struct device *port, struct gpio_callback *callback, uint32_t pins);
typedef void (*uart_irq_callback_user_data_t)(const struct device *dev, void *user_data);

struct gpio_callback {
	struct gpio_callback *next;
	gpio_callback_handler_t handler;
	uint32_t pin_mask;
};

struct counter_driver_api {
	int (*start)(const struct device *dev);
	int (*stop)(const struct device *dev);
	int (*get_value)(const struct device *dev, uint32_t *ticks);
	int (*get_value_64)(const struct device *dev, uint64_t *ticks);
};

struct gpio_driver_api {
	int (*manage_callback)(const struct device *dev, struct gpio_callback *callback, bool set);
};

struct i2c_driver_api {
	int (*transfer)(const struct device *dev, uint8_t *bytes, uint8_t count, uint16_t address);
};

struct sensor_driver_api {
	int (*sample_fetch)(const struct device *dev);
	int (*channel_get)(const struct device *dev, int32_t *value);
};

struct uart_driver_api {
	void (*poll_out)(const struct device *dev, unsigned char c);
	void (*irq_callback_set)(const struct device *dev, uart_irq_callback_user_data_t callback, void *user_data);
};

static inline int z_impl_counter_start(const struct device *dev)
{
	const struct counter_driver_api *api = dev->api;

	return api->start(dev);
}

static inline int counter_start(const struct device *dev)
{
	return z_impl_counter_start(dev);
}

static inline int z_impl_counter_stop(const struct device *dev)
{
	const struct counter_driver_api *api = dev->api;

	return api->stop(dev);
}

static inline int counter_stop(const struct device *dev)
{
	return z_impl_counter_stop(dev);
}

static inline int z_impl_counter_get_value(const struct device *dev, uint32_t *ticks)
{
	const struct counter_driver_api *api = dev->api;

	return api->get_value(dev, ticks);
}

static inline int counter_get_value(const struct device *dev, uint32_t *ticks)
{
	return z_impl_counter_get_value(dev, ticks);
}

static inline int z_impl_counter_get_value_64(const struct device *dev, uint64_t *ticks)
{
	const struct counter_driver_api *api = dev->api;

	if (api->get_value_64 == NULL) {
		return -ENOSYS;
	}
	return api->get_value_64(dev, ticks);
}

static inline int counter_get_value_64(const struct device *dev, uint64_t *ticks)
{
	return z_impl_counter_get_value_64(dev, ticks);
}

static inline int z_impl_i2c_transfer(const struct device *dev, uint8_t *bytes, uint8_t count, uint16_t address)
{
	const struct i2c_driver_api *api = dev->api;

	return api->transfer(dev, bytes, count, address);
}

static inline int i2c_transfer(const struct device *dev, uint8_t *bytes, uint8_t count, uint16_t address)
{
	return z_impl_i2c_transfer(dev, bytes, count, address);
}

static inline int z_impl_sensor_sample_fetch(const struct device *dev)
{
	const struct sensor_driver_api *api = dev->api;

	return api->sample_fetch(dev);
}

static inline int sensor_sample_fetch(const struct device *dev)
{
	return z_impl_sensor_sample_fetch(dev);
}

static inline int z_impl_sensor_channel_get(const struct device *dev, int32_t *value)
{
	const struct sensor_driver_api *api = dev->api;

	return api->channel_get(dev, value);
}

static inline int sensor_channel_get(const struct device *dev, int32_t *value)
{
	return z_impl_sensor_channel_get(dev, value);
}

static inline void z_impl_uart_poll_out(const struct device *dev, unsigned char c)
{
	const struct uart_driver_api *api = dev->api;

	api->poll_out(dev, c);
}

static inline void uart_poll_out(const struct device *dev, unsigned char c)
{
	z_impl_uart_poll_out(dev, c);
}

static inline void uart_irq_callback_user_data_set(const struct device *dev, uart_irq_callback_user_data_t callback,
						   void *user_data)
{
	DEVICE_API_GET(uart, dev)->irq_callback_set(dev, callback, user_data);
}

static inline void gpio_init_callback(struct gpio_callback *callback, gpio_callback_handler_t handler, uint32_t pins)
{
	callback->handler = handler;
	callback->pin_mask = pins;
}

static inline int gpio_add_callback(const struct device *dev, struct gpio_callback *callback)
{
	return DEVICE_API_GET(gpio, dev)->manage_callback(dev, callback, true);
}
