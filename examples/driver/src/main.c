#include <zephyr/sys/printk.h>

#include "ram_eeprom.h"

int main(void)
{
	for (const struct device *const *dev = ram_eeproms; *dev != NULL; dev++) {
		const struct ram_eeprom_config *config = (*dev)->config;
		bool written = ram_eeprom_write(*dev, 0, 0x42);
		uint8_t first = 0;

		ram_eeprom_read(*dev, 0, &first);
		printk("%s at %#x: %s, %s, first byte %#x\n", (*dev)->name, config->address,
		       config->summary, written ? "written" : "read-only", first);
	}
	return 0;
}
