/* Device power management as the releases before 3.1 lay it out. */
#define STRING(x) #x
#define CONSTANT(name, value) __asm__(".globl " #name "\n.set " #name ", " STRING(value))

struct pm_device {
	int usage;
#if RELEASE == 30
	int (*action_cb)(void);
#endif
};

struct device {
	const char *name;
	const void *config, *api;
#if RELEASE == 24
	void *data;
	int (*device_pm_control)(void);
#else
	void *state, *data;
	const short *handles;
#endif
#if RELEASE == 27
	int (*pm_control)(void);
#endif
	struct pm_device *pm;
};

#define DEVICE(id, ...) \
	const struct device __device_##id __attribute__((section(".devices"), used)) = {#id, __VA_ARGS__}

int radio_power(void) { return 1; }

#if RELEASE == 24
CONSTANT(CONFIG_DEVICE_POWER_MANAGEMENT, 1);
CONSTANT(_DEVICE_STRUCT_SIZEOF, 24);
int device_pm_control_nop(void) { return 0; }
struct pm_device radio_pm, led_pm;
DEVICE(radio, .device_pm_control = radio_power, .pm = &radio_pm);
DEVICE(led, .device_pm_control = device_pm_control_nop, .pm = &led_pm);

#elif RELEASE == 27
CONSTANT(CONFIG_PM_DEVICE, 1);
CONSTANT(_DEVICE_STRUCT_SIZEOF, 32);
CONSTANT(_DEVICE_STRUCT_HANDLES_OFFSET, 20);
struct pm_device radio_pm, led_pm;
DEVICE(radio, .pm_control = radio_power, .pm = &radio_pm);
DEVICE(led, .pm = &led_pm);

#else
CONSTANT(CONFIG_PM_DEVICE, 1);
CONSTANT(_DEVICE_STRUCT_SIZEOF, 28);
CONSTANT(_DEVICE_STRUCT_HANDLES_OFFSET, 20);
struct pm_device radio_pm = {.action_cb = radio_power};
DEVICE(radio, .pm = &radio_pm);
DEVICE(led, .pm = 0);
#endif
