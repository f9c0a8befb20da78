/* The API struct of each device class. tags/ lists the same classes. */
#ifndef ACME_DRIVERS_H
#define ACME_DRIVERS_H

#include <zephyr/device.h>

struct clock_control_driver_api {
	int (*on)(const struct device *dev, uint32_t id);
	int (*off)(const struct device *dev, uint32_t id);
	int (*get_rate)(const struct device *dev, uint32_t *rate);
	int (*set_rate)(const struct device *dev, uint32_t rate);
};

struct counter_driver_api {
	int (*get_value)(const struct device *dev, uint32_t *ticks);
};

struct gpio_driver_api {
	int (*pin_configure)(const struct device *dev, uint8_t pin, bool output);
	int (*port_get_raw)(const struct device *dev, uint32_t *value);
	int (*port_toggle_bits)(const struct device *dev, uint32_t pins);
	int (*pin_interrupt_configure)(const struct device *dev, uint8_t pin);
};

struct i2c_driver_api {
	int (*configure)(const struct device *dev, uint32_t bitrate);
	int (*transfer)(const struct device *dev, uint16_t address, uint8_t *byte);
	int (*recover_bus)(const struct device *dev);
};

struct i2s_driver_api {
	int (*trigger)(const struct device *dev);
};

/* Extends i2c. */
struct i3c_driver_api {
	struct i2c_driver_api i2c_api;
	int (*do_daa)(const struct device *dev);
};

/* Extends i3c. */
struct i3c_hdr_driver_api {
	struct i3c_driver_api i3c_api;
	int (*enter_hdr)(const struct device *dev);
};

struct led_driver_api {
	int (*on)(const struct device *dev, uint32_t led);
	int (*off)(const struct device *dev, uint32_t led);
	int (*set_brightness)(const struct device *dev, uint32_t led, uint8_t percent);
};

struct regulator_driver_api {
	int (*enable)(const struct device *dev);
	int (*disable)(const struct device *dev);
	int (*set_voltage)(const struct device *dev, int32_t microvolts);
};

struct sensor_driver_api {
	int (*attr_set)(const struct device *dev, int attribute, int32_t value);
	int (*sample_fetch)(const struct device *dev);
	int (*channel_get)(const struct device *dev, int32_t *value);
};

struct spi_driver_api {
	int (*transceive)(const struct device *dev, uint8_t *byte);
	int (*release)(const struct device *dev);
};

struct uart_driver_api {
	int (*poll_in)(const struct device *dev, unsigned char *c);
	void (*poll_out)(const struct device *dev, unsigned char c);
	int (*err_check)(const struct device *dev);
	int (*configure)(const struct device *dev, uint32_t baud_rate);
};

/* Not a tagged class, so it has no section. */
struct irq_next_level_api {
	void (*intr_enable)(const struct device *dev, uint32_t line);
};

struct gpio_dt_spec {
	const struct device *port;
	uint8_t pin;
	uint16_t dt_flags;
};

#define GPIO_DT_SPEC(node, prop) \
	{DEVICE_DT_GET(DT_PHANDLE(node, prop)), DT_CELL(node, prop, pin), DT_CELL(node, prop, flags)}

/* The start of the config of every memory-mapped peripheral. */
struct acme_block {
	uintptr_t base;
	const struct device *clock;
	uint8_t clock_id;
};

#define ACME_BLOCK(node) \
	{DT_REG_ADDR(node), DEVICE_DT_GET(DT_PHANDLE(node, clocks)), DT_CELL(node, clocks, id)}

/* Turns on the clock of a device whose config starts with an acme_block. */
int acme_block_init(const struct device *dev);

#endif
