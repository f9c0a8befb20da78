/* The boot sequence. */
#include <device.h>
#include "internal.h"

extern const struct init_entry __init_EARLY_start[], __init_POST_KERNEL_start[], __init_end[];
extern const struct _static_thread_data __static_thread_data_list_start[], __static_thread_data_list_end[];

int main(void);

bool z_sys_post_kernel;
struct k_thread z_main_thread;
K_THREAD_STACK_DEFINE(z_main_stack, 1024);

static int do_device_init(const struct device *dev)
{
	int result = dev->ops.init == NULL ? 0 : dev->ops.init(dev);

	dev->state->init_res = -result;
	dev->state->initialized = true;
	return result;
}

int z_impl_device_init(const struct device *dev)
{
	return dev->state->initialized ? -EALREADY : do_device_init(dev);
}

bool z_impl_device_is_ready(const struct device *dev)
{
	return dev != NULL && dev->state->initialized && dev->state->init_res == 0;
}

static void z_sys_init_run_level(const struct init_entry *entry, const struct init_entry *end)
{
	for (; entry < end; entry++) {
		if (entry->dev == NULL) {
			entry->init_fn();
		} else if (!(entry->dev->flags & DEVICE_FLAG_INIT_DEFERRED)) {
			do_device_init(entry->dev);
		}
	}
}

static void bg_thread_main(void *p1, void *p2, void *p3)
{
	const struct _static_thread_data *t;

	z_sys_post_kernel = true;
	z_sys_init_run_level(__init_POST_KERNEL_start, __init_end);
	for (t = __static_thread_data_list_start; t < __static_thread_data_list_end; t++) {
		z_setup_new_thread(t->init_thread, t->init_stack, t->init_stack_size, t->init_entry, t->init_p1,
				   t->init_p2, t->init_p3, t->init_prio, t->init_options, t->init_name);
	}
	main();
}

void z_cstart(void)
{
	z_sys_init_run_level(__init_EARLY_start, __init_POST_KERNEL_start);
	z_setup_new_thread(&z_main_thread, z_main_stack, sizeof(z_main_stack), bg_thread_main, NULL, NULL, NULL, 0, 0,
			   "main");
	for (;;) {
		z_swap();
	}
}
