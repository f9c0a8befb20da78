/* A supply that sleeps before the kernel runs, and an alarm that locks and sleeps in its interrupt. */
#include <board.h>
#include <kernel.h>

static int bad_supply_init(const struct device *dev)
{
	REGISTERS->supply = 1;
	k_msleep(5); /* blocking-call: bad_supply_init */
	REGISTERS->supply = 3;
	return 0;
}
DEVICE_DEFINE(supply, PRE_KERNEL_1, 45, .ops.init = bad_supply_init);

struct alarm_data {
	struct k_mutex lock;
	int count;
};

void bad_locking_isr(const void *arg)
{
	const struct device *dev = arg;
	struct alarm_data *data = dev->data;

	k_mutex_lock(&data->lock, K_FOREVER); /* blocking-call: bad_locking_isr */
	data->count++;
	k_msleep(1);                 /* blocking-call: bad_locking_isr */
	k_mutex_unlock(&data->lock); /* blocking-call: bad_locking_isr */
}

static struct alarm_data alarm_data;
DEVICE_DEFINE(alarm, POST_KERNEL, 45, .data = &alarm_data);
