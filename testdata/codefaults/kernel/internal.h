/* What the kernel's files share. */
#pragma once

#include <kernel.h>

struct _cpu {
	uint32_t nested;
	char *irq_stack;
	struct k_thread *current;
};

struct z_kernel {
	struct _cpu cpus[1];
	_wait_q_t ready_q;
};

extern struct z_kernel _kernel;

NORETURN void z_cstart(void);
NORETURN void z_thread_entry(k_thread_entry_t entry, void *p1, void *p2, void *p3);
char *z_setup_new_thread(struct k_thread *thread, k_thread_stack_t *stack, size_t stack_size, k_thread_entry_t entry,
			 void *p1, void *p2, void *p3, int prio, uint32_t options, const char *name);
int z_swap(void);
int z_pend_curr(_wait_q_t *wait_q, k_timeout_t timeout);
bool z_sched_wake(_wait_q_t *wait_q);
void z_add_timeout(struct _timeout *timeout, void (*fn)(struct _timeout *), k_timeout_t delay);
void z_abort_timeout(struct _timeout *timeout);
