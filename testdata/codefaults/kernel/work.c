/* Work queues. */
#include "internal.h"

#define QUEUE_STARTED 1

void k_work_init(struct k_work *work, k_work_handler_t handler)
{
	work->handler = handler;
}

int k_work_submit_to_queue(struct k_work_q *queue, struct k_work *work)
{
	if (!(queue->flags & QUEUE_STARTED)) {
		return -ENODEV;
	}
	if (work->queue != NULL) {
		return 0;
	}
	work->queue = queue;
	work->next = queue->pending;
	queue->pending = work;
	z_sched_wake(&queue->notifyq);
	return 1;
}

int k_work_submit(struct k_work *work)
{
	return k_work_submit_to_queue(&k_sys_work_q, work);
}

static void work_queue_main(void *p1, void *p2, void *p3)
{
	struct k_work_q *queue = p1;

	for (;;) {
		struct k_work *work = queue->pending;

		if (work == NULL) {
			z_pend_curr(&queue->notifyq, K_FOREVER);
			continue;
		}
		queue->pending = work->next;
		work->queue = NULL;
		work->handler(work);
	}
}

void k_work_queue_start(struct k_work_q *queue, k_thread_stack_t *stack, size_t stack_size, int prio,
			const struct k_work_queue_config *cfg)
{
	queue->flags = QUEUE_STARTED;
	queue->thread_id = &queue->thread;
	z_setup_new_thread(&queue->thread, stack, stack_size, work_queue_main, queue, NULL, NULL, prio, 0, cfg->name);
}
