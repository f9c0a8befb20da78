/* The boot sequence, the kernel's own stacks and the way into an interrupt. */
#include "../codefaults/kernel/internal.h"
#include "app.h"

extern const struct init_entry __init_EARLY_start[], __init_POST_KERNEL_start[], __init_end[];
extern const struct _static_thread_data __static_thread_data_list_start[], __static_thread_data_list_end[];

int main(void);

bool z_sys_post_kernel;
struct k_thread z_main_thread, z_idle_threads[1];
K_THREAD_STACK_DEFINE(z_main_stack, CONFIG_MAIN_STACK_SIZE);
K_THREAD_STACK_DEFINE(z_idle_stacks[1], CONFIG_IDLE_STACK_SIZE);
K_THREAD_STACK_DEFINE(z_interrupt_stacks[1], CONFIG_ISR_STACK_SIZE);

/* How much an interrupt saves on the stack that it finds. */
#ifdef CORTEX_M
__asm__(".globl __struct_arch_esf_SIZEOF; .equ __struct_arch_esf_SIZEOF, 32");
#else
__asm__(".globl __struct_arch_esf_SIZEOF; .equ __struct_arch_esf_SIZEOF, 80");
#endif

KEEP_WHOLE NORETURN void z_fatal_error(unsigned int reason)
{
	for (;;) {
		REGISTERS->halt = reason;
	}
}

KEEP_WHOLE void z_irq_spurious(const void *arg)
{
	z_fatal_error(1);
}

KEEP_WHOLE struct k_thread *z_impl_k_thread_create(struct k_thread *thread, k_thread_stack_t *stack, size_t stack_size,
						   k_thread_entry_t entry, void *p1, void *p2, void *p3, int prio,
						   uint32_t options, k_timeout_t delay)
{
	z_setup_new_thread(thread, stack, stack_size, entry, p1, p2, p3, prio, options, NULL);
	return thread;
}

KEEP_WHOLE void z_arm_irq_priority_set(unsigned int irq, unsigned int prio, uint32_t flags)
{
	REGISTERS->command = irq << 8 | prio;
}

static KEEP_WHOLE void z_sys_init_run_level(const struct init_entry *entry, const struct init_entry *end)
{
	for (; entry < end; entry++) {
		entry->init_fn();
	}
}

static void bg_thread_main(void *p1, void *p2, void *p3)
{
	const struct _static_thread_data *t;

	z_sys_post_kernel = true;
	z_sys_init_run_level(__init_POST_KERNEL_start, __init_end);
	for (t = __static_thread_data_list_start; t < __static_thread_data_list_end; t++) {
		z_setup_new_thread(t->init_thread, t->init_stack, t->init_stack_size, t->init_entry, t->init_p1,
				   t->init_p2, t->init_p3, t->init_prio, t->init_options, t->init_name);
	}
	main();
}

void idle(void *p1, void *p2, void *p3)
{
	for (;;) {
		__asm__ volatile("wfi");
	}
}

void z_cstart(void)
{
	z_sys_init_run_level(__init_EARLY_start, __init_POST_KERNEL_start);
	z_setup_new_thread(&z_main_thread, z_main_stack, sizeof(z_main_stack), bg_thread_main, NULL, NULL, NULL,
			   CONFIG_MAIN_THREAD_PRIORITY, 0, "main");
	z_setup_new_thread(&z_idle_threads[0], z_idle_stacks[0], sizeof(z_idle_stacks[0]), idle, &_kernel.cpus[0], NULL,
			   NULL, CONFIG_NUM_PREEMPT_PRIORITIES, 0, "idle");
	for (;;) {
		z_swap();
	}
}

void __start(void)
{
	z_cstart();
}

const struct _isr_table_entry {
	const void *arg;
	void (*isr)(const void *arg);
} _sw_isr_table[CONFIG_NUM_IRQS] KEEP_IN(struct _isr_table_entry, ".gnu.linkonce.sw_isr_table") = {
	{NULL, slow_isr},
	{NULL, other_slow_isr},
	{NULL, urgent_isr},
	{NULL, z_irq_spurious},
};

void _isr_wrapper(void)
{
	const struct _isr_table_entry *entry = &_sw_isr_table[REGISTERS->active_irq];

	_kernel.cpus[0].nested++;
	entry->isr(entry->arg);
	_kernel.cpus[0].nested--;
}

const void *const _vector_table[] KEEP_IN(void *, ".exc_vector_table") = {
	z_interrupt_stacks[0] + sizeof(z_interrupt_stacks[0]),
	__start,
#ifdef CORTEX_M
	[16 ... 16 + CONFIG_NUM_IRQS - 1] = _isr_wrapper,
#else
	_isr_wrapper,
#endif
};
