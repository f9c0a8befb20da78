/* Three handlers. On Cortex-M the urgent one can interrupt either of the others, which share a priority. */
#include "app.h"

void slow_isr(const void *arg)
{
	USE_STACK(200);
}

void other_slow_isr(const void *arg)
{
	USE_STACK(120);
}

void urgent_isr(const void *arg)
{
	USE_STACK(64);
}

/* Its frame is the deepest on the main stack. */
static int connect_interrupts(void)
{
	USE_STACK(400);
#ifdef CORTEX_M
	z_arm_irq_priority_set(0, 3, 0);
	z_arm_irq_priority_set(1, 3, 0);
	z_arm_irq_priority_set(2, 1, 0);
#endif
	return 0;
}
SYS_INIT(connect_interrupts, POST_KERNEL, 50);
