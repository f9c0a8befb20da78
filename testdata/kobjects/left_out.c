/* One variable for each reason to stay out of the table. */
#include "kernel.h"

USER struct k_sem forgeable_sem;
IN(".pinned") struct k_sem pinned_sem;
KERNEL struct z_thread_stack_element kernel_stack[16];
KERNEL volatile struct k_sem volatile_sem;
KERNEL union { int raw; struct k_sem sem; } overlaid;
struct k_sem unused_sem;

extern struct k_sem unsized[];
KERNEL struct k_sem unsized[2];

typedef struct late late_t;
struct late { struct k_sem sem; };
KERNEL late_t through_typedef;

struct k_sem *volatile escaped;
struct k_sem *local_static(void);

void start(void)
{
	struct k_sem on_stack;
	escaped = &on_stack;
	escaped = local_static();
}
