/*
 * The interrupt table. As in Zephyr, the first link (PLACEHOLDER) has a table
 * that serves nothing, and lists the wanted connections in .intList instead.
 */
#include <zephyr/device.h>
#include <zephyr/irq.h>

#define SYS_CLOCK_IRQ 0
#define IRQ(label) DT_IRQ(DT_NODELABEL(label))
#define DEV(label) DEVICE_DT_GET(DT_NODELABEL(label))

#ifdef PLACEHOLDER

#define SECOND_LEVEL(line) (((line) + 1) << CONFIG_1ST_LEVEL_INTERRUPT_BITS | IRQ(intmux))

struct _isr_list {
	int32_t irq;
	int32_t flags;
	void (*func)(const void *arg);
	const void *param;
};

static struct {
	uint32_t table_size;
	uint32_t offset;
	struct _isr_list connections[];
} _iheader KEEP_IN(".intList") = {CONFIG_NUM_IRQS, CONFIG_GEN_IRQ_START_VECTOR, {
	{SYS_CLOCK_IRQ, 0, sys_clock_isr, NULL},
#ifndef NO_DRIVERS
	{IRQ(uart0), 0, acme_uart_isr, DEV(uart0)},
	{IRQ(intmux), 0, acme_intmux_isr, DEV(intmux)},
	{IRQ(gpio0), 0, acme_gpio_isr, DEV(gpio0)},
	{IRQ(gpio1), 0, acme_gpio_isr, DEV(gpio1)},
	{IRQ(i2c0), 0, acme_i2c_isr, DEV(i2c0)},
	{IRQ(spi0), 0, acme_spi_isr, DEV(spi0)},
	{SECOND_LEVEL(IRQ(uart1)), 0, acme_uart_isr, DEV(uart1)},
#endif
}};

#elif !defined(NO_DRIVERS)

struct z_shared_isr_table_entry z_shared_sw_isr_table[CONFIG_NUM_IRQS]
KEEP_IN(".gnu.linkonce.shared_sw_isr_table") = {
	[IRQ(gpio0)] = {{{DEV(gpio0), acme_gpio_isr}, {DEV(gpio1), acme_gpio_isr}}, 2},
};

#endif

struct _isr_table_entry _sw_isr_table[CONFIG_NUM_IRQS] KEEP_IN(".gnu.linkonce.sw_isr_table") = {
	[0 ... CONFIG_NUM_IRQS - 1] = {NULL, z_irq_spurious},
#ifndef PLACEHOLDER
	[SYS_CLOCK_IRQ] = {NULL, sys_clock_isr},
#ifndef NO_DRIVERS
	/* The console UART also declares a "tx" interrupt, which nothing serves. */
	[IRQ(uart0)] = {DEV(uart0), acme_uart_isr},
	[IRQ(intmux)] = {DEV(intmux), acme_intmux_isr},
	[IRQ(gpio0)] = {&z_shared_sw_isr_table[IRQ(gpio0)], z_shared_isr},
	[IRQ(i2c0)] = {DEV(i2c0), acme_i2c_isr},
	[IRQ(spi0)] = {DEV(spi0), acme_spi_isr},
	[CONFIG_2ND_LVL_ISR_TBL_OFFSET + IRQ(uart1)] = {DEV(uart1), acme_uart_isr},
#endif
#endif
};
