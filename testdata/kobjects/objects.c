/* One variable for each shape of kernel object. */
#include "kernel.h"

READY struct k_sem ready_sem;
KERNEL struct k_sem plain_sem;
KERNEL struct k_mutex locks[2];
KERNEL struct k_mutex lock_grid[2][2];
KERNEL struct k_fifo fifo;
KERNEL struct tube_socket socket;
KERNEL struct acme_gadget gadget;

KERNEL struct station {
	char padding[300];
	struct {
		int id;
		struct k_sem done;
	} jobs[2];
	struct {
		struct k_mutex unnamed_parent;
	};
	struct k_sem *not_held;
	struct k_sem none[0];
} station;

extern struct k_sem declared_sem;
KERNEL struct k_sem declared_sem;

typedef struct k_mutex lock_t;
KERNEL lock_t aliased_lock;

/* The linker script puts these in the opposite order of their indices. */
IN(".late") struct k_thread first_thread;
IN(".early") struct k_thread workers[2];

USER struct sys_mutex user_mutexes[2];
USER struct k_futex futex;
USER_STACK struct z_thread_stack_element stack[64];
USER_STACK struct z_thread_stack_element stacks[2][32];

struct k_sem *local_static(void)
{
	static KERNEL struct k_sem inside_function;
	return &inside_function;
}
