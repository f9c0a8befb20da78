/* Devices that app.c uses in each way, and some that it does not. */
#include <drivers.h>

#define REGISTER (*(volatile uintptr_t *)0x40000000)

struct sensor_config {
	const struct device *bus;
};

static int bus_transfer(const struct device *dev, uint8_t *bytes, uint8_t count, uint16_t address)
{
	return REGISTER = address;
}

static int sensor_fetch(const struct device *dev)
{
	const struct sensor_config *config = dev->config;

	return config != NULL ? i2c_transfer(config->bus, NULL, 0, 72) : 0;
}

static DEVICE_API(i2c, bus_api) = {.transfer = bus_transfer};
static DEVICE_API(sensor, sensor_api) = {.sample_fetch = sensor_fetch};

#define SENSOR(id, prio, ...) DEVICE_DEFINE(id, POST_KERNEL, prio, .api = &sensor_api, __VA_ARGS__)
#define BUS(id, prio) DEVICE_DEFINE(id, POST_KERNEL, prio, .api = &bus_api)

/* The first device lies where the init entries end and the list starts. */
SENSOR(first, 10);
SENSOR(second, 11);
BUS(busy_bus, 20);
BUS(idle_bus, 21);
BUS(keys_bus, 22);

static const struct sensor_config direct_config = {DEVICE_GET(busy_bus)};
static const struct sensor_config idle_config = {DEVICE_GET(idle_bus)};
static const struct sensor_config keys_config = {DEVICE_GET(keys_bus)};

SENSOR(direct, 30, .config = &direct_config);
SENSOR(idle, 31, .config = &idle_config);
SENSOR(in_array, 32);
SENSOR(in_list, 33);
SENSOR(by_name, 34);

/* With no API, its init function is all that it is there for. */
DEVICE_DEFINE(keys, POST_KERNEL, 40, .config = &keys_config, .ops.init = sensor_fetch);

/* Only its own driver refers to it. */
extern const struct device __device_lonely;

static int lonely_init(const struct device *dev)
{
	REGISTER = (uintptr_t)DEVICE_GET(lonely);
	return 0;
}
SENSOR(lonely, 41, .ops.init = lonely_init);

/* The compiler reads the device here, so only its data is left in the code. */
static volatile int folded_data;
SENSOR(folded, 42, .data = (void *)&folded_data);

KEEP_WHOLE int read_folded(void)
{
	return *(volatile int *)DEVICE_GET(folded)->data;
}
