/* Helpers that are right or wrong by who calls them, and with what. */
#include "app.h"

static struct k_sem buffers = {.count = 4, .limit = 4};

void settle_unless_isr(void)
{
	if (k_is_in_isr()) {
		k_busy_wait(1000);
	} else {
		k_msleep(1);
	}
}

void settle_unless_pre_kernel(void)
{
	if (k_is_pre_kernel()) {
		k_busy_wait(2000);
	} else {
		k_msleep(2);
	}
}

int claim_buffer(bool wait)
{
	return k_sem_take(&buffers, wait ? K_FOREVER : K_NO_WAIT);
}

int claim_buffer_within(k_timeout_t timeout)
{
	return k_sem_take(&buffers, timeout);
}

int claim_buffer_anywhere(void)
{
	return k_sem_take(&buffers, k_is_in_isr() ? K_NO_WAIT : K_MSEC(50));
}

int read_gauge(const struct device *dev)
{
	int32_t value = 0;
	int err = sensor_sample_fetch(dev);

	if (err == 0) {
		err = sensor_channel_get(dev, &value);
	}
	return err < 0 ? err : value;
}

int halt_counter(const struct device *dev)
{
	return counter_stop(dev);
}

int launch_counter(const struct device *dev)
{
	return counter_start(dev);
}

int launch_counter_if_able(const struct device *dev)
{
	if (DEVICE_API_GET(counter, dev)->start == NULL) {
		return -ENOSYS;
	}
	return counter_start(dev);
}
