/* The vector table, the interrupt table and the test for being in an interrupt. */
#include <board.h>
#include <output.h>
#include "internal.h"

struct _isr_table_entry {
	const void *arg;
	void (*isr)(const void *arg);
};

void z_irq_spurious(const void *arg)
{
	z_fatal_error(1);
}

const struct _isr_table_entry _sw_isr_table[CONFIG_NUM_IRQS]
KEEP_IN(struct _isr_table_entry, ".gnu.linkonce.sw_isr_table") = {
#ifdef CORTEX_M
	{NULL, z_irq_spurious},
#else
	{NULL, sys_clock_isr},
#endif
	{DEVICE_GET(console), console_isr},
	{DEVICE_GET(port), port_isr},
	{DEVICE_GET(alarm), bad_locking_isr},
	{NULL, bad_bus_isr},
	{NULL, bad_wait_flag_isr},
	{NULL, fine_polled_bus_isr},
	{NULL, fine_no_wait_isr},
	{NULL, fine_tests_context_isr},
	{NULL, fine_wait_flag_isr},
	{NULL, fine_logging_isr},
	{NULL, fine_printing_isr},
	{NULL, fine_asserting_isr},
	{NULL, z_irq_spurious},
};

void _isr_wrapper(void)
{
	const struct _isr_table_entry *entry = &_sw_isr_table[REGISTERS->active_irq];

	_kernel.cpus[0].nested++;
	entry->isr(entry->arg);
	_kernel.cpus[0].nested--;
}

bool k_is_in_isr(void)
{
#ifdef CORTEX_M
	uint32_t exception;

	__asm__ volatile("mrs %0, ipsr" : "=r"(exception));
	return exception != 0;
#else
	return _kernel.cpus[0].nested != 0;
#endif
}

void __start(void)
{
	z_cstart();
}

K_THREAD_STACK_DEFINE(z_interrupt_stacks, 1024);

/* On Cortex-M the system timer is an exception, so its handler is here and not in the interrupt table. */
const void *const _vector_table[] KEEP_IN(void *, ".exc_vector_table") = {
	z_interrupt_stacks + sizeof(z_interrupt_stacks),
	__start,
#ifdef CORTEX_M
	[15] = sys_clock_isr,
	[16 ... 16 + CONFIG_NUM_IRQS - 1] = _isr_wrapper,
#else
	_isr_wrapper,
#endif
};
