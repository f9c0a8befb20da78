/* What the application, the kernel and each machine's file share. */
#pragma once

#include <device.h>
#include <kernel.h>

#define ALARM_IRQ 3
#define INTERRUPT_STACK_SIZE 1024

enum reason { CPU_EXCEPTION = 0, KERNEL_PANIC = 4 };

#define ASSERT(test, message) \
	do { \
		if (!(test)) { \
			printk("ASSERTION FAIL [%s] @ %s:%d\n\t%s\n", #test, __FILE__, __LINE__, message); \
			assert_post_action(); \
		} \
	} while (0)

extern k_thread_stack_t z_interrupt_stacks[INTERRUPT_STACK_SIZE];

void alarm_isr(const void *arg);
int main(void);

void printk(const char *format, ...);
void assert_post_action(void);
void z_dispatch_irq(unsigned int irq);
NORETURN void z_cstart(void);
NORETURN void z_thread_entry(k_thread_entry_t entry, void *p1, void *p2, void *p3);
NORETURN void z_fatal_error(enum reason reason, bool in_interrupt);

bool arch_is_in_isr(void);
void arch_raise_alarm(void);
void arch_put(char c);
NORETURN void arch_power_off(void);
/* Runs z_thread_entry on a new stack. */
NORETURN void arch_start_thread(k_thread_entry_t entry, uintptr_t *top);
