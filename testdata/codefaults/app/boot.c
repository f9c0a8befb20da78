/* SYS_INIT functions. */
#include "app.h"

const struct device *main_gauge;
static struct k_mutex table_lock;

static int bad_uses_later(void)
{
	int err = sensor_sample_fetch(DEVICE_GET(gauge_late)); /* use-before-init: bad_uses_later */

	log_message("calibrated: %x", err);
	return err;
}
SYS_INIT(bad_uses_later, POST_KERNEL, CONFIG_ACME_CALIBRATION_INIT_PRIORITY);

static int bad_uses_deferred(void)
{
	log_message("spare: %x", read_gauge(DEVICE_GET(gauge_deferred))); /* use-before-init: bad_uses_deferred */
	return 0;
}
SYS_INIT(bad_uses_deferred, APPLICATION, 10);

static int bad_only_asks_ready(void)
{
	return device_is_ready(DEVICE_GET(gauge_late)) ? 0 : -ENODEV; /* use-before-init: bad_only_asks_ready */
}
SYS_INIT(bad_only_asks_ready, POST_KERNEL, 51);

static int fine_stores_pointer(void)
{
	main_gauge = DEVICE_GET(gauge_late);
	log_message("will use %s", main_gauge->name);
	return 0;
}
SYS_INIT(fine_stores_pointer, POST_KERNEL, 52);

static int fine_uses_earlier(void)
{
	if (!device_is_ready(DEVICE_GET(gauge_early))) {
		return -ENODEV;
	}
	log_message("early: %x", read_gauge(DEVICE_GET(gauge_early)));
	return 0;
}
SYS_INIT(fine_uses_earlier, POST_KERNEL, 53);

static int fine_starts_then_uses(void)
{
	int err = device_init(DEVICE_GET(gauge_on_demand));

	return err < 0 ? err : sensor_sample_fetch(DEVICE_GET(gauge_on_demand));
}
SYS_INIT(fine_starts_then_uses, POST_KERNEL, 54);

static int fine_uses_started_deferred(void)
{
	log_message("on demand: %x", read_gauge(DEVICE_GET(gauge_on_demand)));
	return 0;
}
SYS_INIT(fine_uses_started_deferred, POST_KERNEL, 56);

static int fine_sleeps_after_kernel(void)
{
	k_msleep(3);
	settle_unless_pre_kernel();
	return 0;
}
SYS_INIT(fine_sleeps_after_kernel, POST_KERNEL, 57);

static int fine_busy_waits_and_locks(void)
{
	k_busy_wait(10);
	k_mutex_lock(&table_lock, K_FOREVER);
	log_message("table is ready");
	k_mutex_unlock(&table_lock);
	return 0;
}
SYS_INIT(fine_busy_waits_and_locks, PRE_KERNEL_2, 50);

static int fine_tests_pre_kernel(void)
{
	settle_unless_pre_kernel();
	return 0;
}
SYS_INIT(fine_tests_pre_kernel, PRE_KERNEL_2, 51);
