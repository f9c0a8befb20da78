/* An EEPROM in RAM. Its instances are generated from instances.c.tmpl. */
#ifndef RAM_EEPROM_H
#define RAM_EEPROM_H

#include <zephyr/device.h>

struct ram_eeprom_config {
	uint16_t address;
	size_t size;
	bool read_only;
	const char *summary;
};

/* The enabled instances, and then NULL. */
extern const struct device *const ram_eeproms[];

int ram_eeprom_init(const struct device *dev);

/* Both return false for an access that the device does not allow. */
bool ram_eeprom_read(const struct device *dev, size_t offset, uint8_t *value);
bool ram_eeprom_write(const struct device *dev, size_t offset, uint8_t value);

#endif
