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

static void start_device(const struct device *dev, int (*init)(const struct device *dev))
{
#if RELEASE >= 402
	if (dev->flags & DEVICE_FLAG_INIT_DEFERRED) {
		return;
	}
	init = dev->ops.init;
#endif
	dev->state->init_res = -init(dev);
	dev->state->initialized = true;
}

static void run_entry(const struct init_entry *entry)
{
#ifdef INIT_SERVICES
	extern const struct service _service_list_start[], _service_list_end[];
	const struct service *service = entry->object;

	if (service >= _service_list_start && service < _service_list_end) {
		service->init();
	} else {
		start_device(entry->object, NULL);
	}
#else
	if (entry->dev == NULL) {
		entry->init_fn.sys();
	} else {
		start_device(entry->dev, entry->init_fn.dev);
	}
#endif
}

void kernel_start(void)
{
	for (const struct init_entry *entry = __init_start; entry != __init_end; entry++) {
		run_entry(entry);
	}
	power_off(app_main());
}
