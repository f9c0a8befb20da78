/* Work for three queues. Each handler counts only for the queue that it is submitted to. */
#include "app.h"

static struct k_work_q storage_queue, tight_queue;
static K_THREAD_STACK_DEFINE(storage_stack, 1024);
static K_THREAD_STACK_DEFINE(tight_stack, 384);
static const struct k_work_queue_config storage_config = {.name = "storage"}, tight_config = {.name = "tight"};
static struct k_work blink_work, save_work, poll_work;

static void blink_handler(struct k_work *work)
{
	USE_STACK(96);
}

static void save_handler(struct k_work *work)
{
	USE_STACK(600);
}

static void poll_handler(struct k_work *work)
{
	USE_STACK(32);
}

void start_queues(void)
{
	k_work_queue_start(&storage_queue, storage_stack, sizeof(storage_stack), 7, &storage_config);
	k_work_queue_start(&tight_queue, tight_stack, sizeof(tight_stack), 8, &tight_config);
	k_work_init(&blink_work, blink_handler);
	k_work_init(&save_work, save_handler);
	k_work_init(&poll_work, poll_handler);
	k_work_submit(&blink_work);
	k_work_submit_to_queue(&storage_queue, &save_work);
	k_work_submit_to_queue(&tight_queue, &poll_work);
}
