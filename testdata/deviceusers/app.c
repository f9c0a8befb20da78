/* Uses the devices of drivers.c. With SHELL it also looks up a name that is not constant. */
#include <drivers.h>

#define REGISTER (*(volatile uintptr_t *)0x40000000)

extern const struct device __device_direct, __device_in_array, __device_in_list;
extern const struct device _device_list_start[], _device_list_end[];
int read_folded(void);

struct _static_thread_data {
	const struct device *argument;
};
ITERABLE(_static_thread_data, poller) = {DEVICE_GET(in_list)};

static const struct {
	int channel;
	const struct device *sensor;
} probes[] = {{1, DEVICE_GET(direct)}, {2, DEVICE_GET(in_array)}};

KEEP_WHOLE const struct device *z_impl_device_get_binding(const char *name)
{
	for (const struct device *dev = _device_list_start; dev < _device_list_end; dev++) {
		if (dev->name[0] == name[0] && dev->name[1] == name[1]) {
			return dev;
		}
	}
	return NULL;
}

KEEP_WHOLE void fetch_direct(void)
{
	sensor_sample_fetch(DEVICE_GET(direct));
}

KEEP_WHOLE void fetch_probe(unsigned int index)
{
	sensor_sample_fetch(probes[index].sensor);
}

KEEP_WHOLE void fetch_by_name(void)
{
	sensor_sample_fetch(z_impl_device_get_binding("by_name"));
}

#ifdef SHELL
KEEP_WHOLE void shell_fetch(const char *name)
{
	sensor_sample_fetch(z_impl_device_get_binding(name));
}
#endif

void __start(void)
{
	fetch_direct();
	fetch_probe(REGISTER);
	fetch_by_name();
	REGISTER = read_folded();
#ifdef SHELL
	shell_fetch((const char *)REGISTER);
#endif
}
