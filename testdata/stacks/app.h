/* What the program's files share. */
#pragma once

#include <board.h>
#include <kernel.h>
#include <output.h>

/* Makes the function's frame at least so large. */
#define USE_STACK(bytes) \
	do { \
		char buffer[bytes]; \
		fill(buffer, sizeof(buffer)); \
	} while (0)

void fill(char *buffer, size_t size);

struct k_thread *z_impl_k_thread_create(struct k_thread *thread, k_thread_stack_t *stack, size_t stack_size,
					k_thread_entry_t entry, void *p1, void *p2, void *p3, int prio,
					uint32_t options, k_timeout_t delay);
void z_arm_irq_priority_set(unsigned int irq, unsigned int prio, uint32_t flags);

void start_queues(void);
void slow_isr(const void *arg);
void other_slow_isr(const void *arg);
void urgent_isr(const void *arg);
