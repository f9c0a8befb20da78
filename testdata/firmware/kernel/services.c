/* Init entries without a device, the kernel's interrupt handlers, and three iterable lists. */
#include <zephyr/irq.h>
#include <zephyr/kernel.h>

uint32_t uptime_ticks;

ITERABLE(soft_timer, heartbeat_timer) = {.period_ms = 1000};
ITERABLE(soft_timer, sample_timer) = {.period_ms = 250};

/* A list of strings: its elements differ in size. */
static const char banner[] KEEP_IN("._log_strings.static.banner_") = "*** Acme EVK ***\n";
static const char spurious[] KEEP_IN("._log_strings.static.spurious_") = "spurious interrupt\n";

static int cmd_reboot(void)
{
	power_off(0);
}

static int cmd_uptime(void)
{
	return (int)uptime_ticks;
}

const ITERABLE(shell_command, shell_cmd_reboot) = {"reboot", cmd_reboot, 1};
#ifdef FAULT_ITERABLE_GAP
__aligned(32)
#endif
const ITERABLE(shell_command, shell_cmd_uptime) = {"uptime", cmd_uptime, 0};

void sys_clock_isr(const void *arg)
{
	uptime_ticks++;
}

void z_irq_spurious(const void *arg)
{
	print(spurious);
	power_off(1);
}

void z_shared_isr(const void *arg)
{
	const struct z_shared_isr_table_entry *line = arg;

	for (size_t i = 0; i < line->client_num; i++) {
		line->clients[i].isr(line->clients[i].arg);
	}
}

static int soc_early_init(void)
{
	uptime_ticks = 0;
	return 0;
}

static int sys_clock_driver_init(void)
{
	heartbeat_timer.expirations = 0;
	return 0;
}

static int boot_banner(void)
{
	print(banner);
	return 0;
}

SYS_INIT(soc_early_init, PRE_KERNEL_1, 0);
SYS_INIT(sys_clock_driver_init, PRE_KERNEL_2, 0);
SYS_INIT(boot_banner, APPLICATION, 90);
