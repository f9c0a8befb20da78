/* Devices and init entries, with the names and layouts of Zephyr 4.3. */
#pragma once

#include <toolchain.h>

struct device;

struct device_state {
	uint8_t init_res;
	bool initialized : 1;
};

struct device_ops {
	int (*init)(const struct device *dev);
};

#define DEVICE_FLAG_INIT_DEFERRED 1

struct device {
	const char *name;
	const void *config;
	const void *api;
	struct device_state *state;
	void *data;
	struct device_ops ops;
	uint8_t flags;
};

struct init_entry {
	int (*init_fn)(void);
	const struct device *dev;
};

#define INIT_ENTRY(id, level, prio) \
	static const struct init_entry __init_##id KEEP_IN(struct init_entry, ".z_init_" #level "_P_" STR(prio) "_SUB_0_")

#define SYS_INIT(fn, level, prio) INIT_ENTRY(fn, level, prio) = {.init_fn = fn}

#define LEVEL_NUMBER_PRE_KERNEL_1 "1"
#define LEVEL_NUMBER_PRE_KERNEL_2 "2"
#define LEVEL_NUMBER_POST_KERNEL "3"

/* Further arguments set members of the device. */
#define DEVICE_DEFINE(id, level, prio, ...) \
	static struct device_state __devstate_##id KEEP_IN(struct device_state, ".z_devstate"); \
	const struct device __device_##id \
		KEEP_IN(struct device, "._device.static." LEVEL_NUMBER_##level "_" STR(prio) "_") = { \
			.name = #id, .state = &__devstate_##id, __VA_ARGS__}; \
	INIT_ENTRY(__device_##id, level, prio) = {.dev = &__device_##id}

#define DEVICE_GET(id) (&__device_##id)
#define DEVICE_API(class, name) ITERABLE(class##_driver_api, name)
#define DEVICE_API_GET(class, dev) ((const struct class##_driver_api *)(dev)->api)

bool z_impl_device_is_ready(const struct device *dev);
int z_impl_device_init(const struct device *dev);

static inline bool device_is_ready(const struct device *dev)
{
	return z_impl_device_is_ready(dev);
}

static inline int device_init(const struct device *dev)
{
	return z_impl_device_init(dev);
}
