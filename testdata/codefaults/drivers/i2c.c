/* Two I2C controllers: one takes a lock, and one only polls. */
#include <board.h>
#include <drivers.h>
#include <kernel.h>

struct bus_data {
	struct k_sem lock;
};

static void bus_exchange(uint8_t *bytes, uint8_t count, uint16_t address)
{
	for (int i = 0; i < count; i++) {
		REGISTERS->i2c = address << 8 | bytes[i];
		bytes[i] = REGISTERS->i2c;
	}
}

static int locked_bus_transfer(const struct device *dev, uint8_t *bytes, uint8_t count, uint16_t address)
{
	struct bus_data *data = dev->data;

	k_sem_take(&data->lock, K_FOREVER);
	bus_exchange(bytes, count, address);
	k_sem_give(&data->lock);
	return 0;
}

static struct bus_data locked_bus_data = {.lock = {.count = 1, .limit = 1}};
static DEVICE_API(i2c, locked_bus_api) = {.transfer = locked_bus_transfer};
DEVICE_DEFINE(locked_bus, POST_KERNEL, 46, .api = &locked_bus_api, .data = &locked_bus_data);

static int polled_bus_transfer(const struct device *dev, uint8_t *bytes, uint8_t count, uint16_t address)
{
	bus_exchange(bytes, count, address);
	return 0;
}

static DEVICE_API(i2c, polled_bus_api) = {.transfer = polled_bus_transfer};
DEVICE_DEFINE(polled_bus, POST_KERNEL, 47, .api = &polled_bus_api);
