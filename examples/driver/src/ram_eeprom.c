#include "ram_eeprom.h"

int ram_eeprom_init(const struct device *dev)
{
	return 0;
}

bool ram_eeprom_read(const struct device *dev, size_t offset, uint8_t *value)
{
	const struct ram_eeprom_config *config = dev->config;
	const uint8_t *data = dev->data;

	if (offset >= config->size) {
		return false;
	}
	*value = data[offset];
	return true;
}

bool ram_eeprom_write(const struct device *dev, size_t offset, uint8_t value)
{
	const struct ram_eeprom_config *config = dev->config;
	uint8_t *data = dev->data;

	if (offset >= config->size || config->read_only) {
		return false;
	}
	data[offset] = value;
	return true;
}
