/* The system work queue, which takes no work before its init entry has run. */
#include <device.h>
#include <kernel.h>

struct k_work_q k_sys_work_q;
static K_THREAD_STACK_DEFINE(sys_work_q_stack, 1024);
static const struct k_work_queue_config system_queue = {.name = "sysworkq"};

static int k_sys_work_q_init(void)
{
	k_work_queue_start(&k_sys_work_q, sys_work_q_stack, sizeof(sys_work_q_stack), -1, &system_queue);
	return 0;
}
SYS_INIT(k_sys_work_q_init, POST_KERNEL, CONFIG_KERNEL_INIT_PRIORITY_DEFAULT);
