/* SPDX-License-Identifier: Apache-2.0 */

#include <zephyr/device.h>
#include <zephyr/drivers/sensor.h>
#include <zephyr/kernel.h>

#include <zpost/device_enum.h>

/* Every sensor in the image, in a constant table: nothing is scanned at run time. */
#define SENSOR_POINTER(e) DEVICE_POINTER_FROM_ENUM(e),
static const struct device *const sensors[] = {
	DEVICE_FOREACH_DEVICE_OF_CLASS(sensor, SENSOR_POINTER)
};

BUILD_ASSERT(DEVICE_ENUM_IS_STUB || DEVICE_ENUM_COUNT(sensor) > 0, "no sensor driver is linked");

static void print_reading(const struct device *sensor)
{
	struct sensor_value value;

	if (sensor_sample_fetch(sensor) == 0 &&
	    sensor_channel_get(sensor, SENSOR_CHAN_AMBIENT_TEMP, &value) == 0) {
		printk("  %s: %d C\n", sensor->name, value.val1);
	} else {
		printk("  %s: no temperature\n", sensor->name);
	}
}

static int print_name(const struct device *dev, void *context)
{
	printk("  %s\n", dev->name);
	return 0;
}

int main(void)
{
	const struct device *supply = DEVICE_DT_GET(DT_NODELABEL(sensor_supply));

	printk("%d sensors:\n", DEVICE_ENUM_COUNT(sensor));
	for (size_t i = 0; i < ARRAY_SIZE(sensors); i++) {
		print_reading(sensors[i]);
	}

	/* This walks the handle array that `zpost gen deps` wrote. */
	printk("%s supports:\n", supply->name);
	device_supported_foreach(supply, print_name, NULL);
	return 0;
}
