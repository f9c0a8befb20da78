/* Threads and waiting. The board's hardware is imagined to switch stacks. */
#include <board.h>
#include "internal.h"

struct z_kernel _kernel;

static void push(_wait_q_t *queue, struct k_thread *thread)
{
	thread->next = queue->head;
	queue->head = thread;
}

static struct k_thread *pop(_wait_q_t *queue)
{
	struct k_thread *thread = queue->head;

	if (thread != NULL) {
		queue->head = thread->next;
	}
	return thread;
}

void z_thread_entry(k_thread_entry_t entry, void *p1, void *p2, void *p3)
{
	entry(p1, p2, p3);
	for (;;) {
		z_swap();
	}
}

char *z_setup_new_thread(struct k_thread *thread, k_thread_stack_t *stack, size_t stack_size, k_thread_entry_t entry,
			 void *p1, void *p2, void *p3, int prio, uint32_t options, const char *name)
{
	uintptr_t *frame = (uintptr_t *)(stack + stack_size) - 5;

	frame[0] = (uintptr_t)entry;
	frame[1] = (uintptr_t)p1;
	frame[2] = (uintptr_t)p2;
	frame[3] = (uintptr_t)p3;
	frame[4] = (uintptr_t)z_thread_entry;
	thread->frame = frame;
	thread->name = name;
	thread->prio = prio;
	thread->options = options;
	push(&_kernel.ready_q, thread);
	return (char *)frame;
}

KEEP_WHOLE int z_swap(void)
{
	struct k_thread *next = pop(&_kernel.ready_q);

	if (next != NULL) {
		_kernel.cpus[0].current = next;
		REGISTERS->stack_pointer = (uintptr_t)next->frame;
	}
	__asm__ volatile("" ::: "memory");
	return _kernel.cpus[0].current->wake_result;
}

static void z_thread_timeout(struct _timeout *timeout)
{
	struct k_thread *thread = CONTAINER_OF(timeout, struct k_thread, timeout);

	thread->wake_result = -EAGAIN;
	push(&_kernel.ready_q, thread);
}

int z_pend_curr(_wait_q_t *wait_q, k_timeout_t timeout)
{
	push(wait_q, _kernel.cpus[0].current);
	z_add_timeout(&_kernel.cpus[0].current->timeout, z_thread_timeout, timeout);
	return z_swap();
}

bool z_sched_wake(_wait_q_t *wait_q)
{
	struct k_thread *thread = pop(wait_q);

	if (thread == NULL) {
		return false;
	}
	z_abort_timeout(&thread->timeout);
	thread->wake_result = 0;
	push(&_kernel.ready_q, thread);
	return true;
}

int32_t z_impl_k_sleep(k_timeout_t timeout)
{
	struct k_thread *thread = _kernel.cpus[0].current;

	z_add_timeout(&thread->timeout, z_thread_timeout, timeout);
	z_swap();
	return thread->timeout.dticks;
}

void z_impl_k_busy_wait(uint32_t microseconds)
{
	uint32_t start = REGISTERS->microseconds;

	while (REGISTERS->microseconds - start < microseconds) {
	}
}
