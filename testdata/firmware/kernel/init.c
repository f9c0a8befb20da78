/* Boot: runs the init entries in order, then the application. */
#include <zephyr/kernel.h>

extern const struct init_entry __init_start[], __init_end[];

void print(const char *text)
{
	while (*text != '\0') {
		console_put(*text++);
	}
}

bool same_string(const char *a, const char *b)
{
	for (; *a == *b; a++, b++) {
		if (*a == '\0') {
			return true;
		}
	}
	return false;
}

static void start_device(const struct init_entry *entry)
{
	const struct device *dev = entry->dev;

#if RELEASE >= 402
	if (dev->flags & DEVICE_FLAG_INIT_DEFERRED) {
		return;
	}
	dev->state->init_res = -dev->ops.init(dev);
#else
	dev->state->init_res = -entry->init_fn.dev(dev);
#endif
	dev->state->initialized = true;
}

void kernel_start(void)
{
	for (const struct init_entry *entry = __init_start; entry != __init_end; entry++) {
		if (entry->dev != NULL) {
			start_device(entry);
		} else {
			entry->init_fn.sys();
		}
	}
	power_off(app_main());
}
