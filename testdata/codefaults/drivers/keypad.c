/* Two drivers that submit work as they start: one before the system work queue does, and one after. */
#include <device.h>
#include <kernel.h>
#include <output.h>

struct worker_data {
	int rounds;
	struct k_work work;
};

static struct worker_data keypad_data, buzzer_data;

static void fine_keypad_work(struct k_work *work)
{
	k_msleep(2);
	CONTAINER_OF(work, struct worker_data, work)->rounds++;
}

static int bad_keypad_init(const struct device *dev)
{
	struct worker_data *data = dev->data;

	k_work_init(&data->work, fine_keypad_work);
	k_work_submit(&data->work); /* use-before-init: bad_keypad_init */
	return 0;
}
DEVICE_DEFINE(keypad, POST_KERNEL, CONFIG_ACME_KEYPAD_INIT_PRIORITY, .ops.init = bad_keypad_init, .data = &keypad_data);

static void fine_buzzer_work(struct k_work *work)
{
	log_message("beep");
}

static int fine_buzzer_init(const struct device *dev)
{
	struct worker_data *data = dev->data;

	k_work_init(&data->work, fine_buzzer_work);
	k_work_submit(&data->work);
	return 0;
}
DEVICE_DEFINE(buzzer, POST_KERNEL, 55, .ops.init = fine_buzzer_init, .data = &buzzer_data);
