/* UARTs that share one API struct, and a loopback UART that has no devicetree node. */
#include <zephyr/drivers.h>
#include <zephyr/irq.h>

enum uart_parity { UART_PARITY_NONE, UART_PARITY_ODD, UART_PARITY_EVEN };

struct acme_uart_config {
	struct acme_block block;
	uint32_t baud_rate;
	enum uart_parity parity;
	uint8_t data_bits : 4;
	uint8_t stop_bits : 2;
	const char *role;
};

struct acme_uart_data {
	uint32_t interrupts;
	unsigned char last;
};

static int acme_uart_poll_in(const struct device *dev, unsigned char *c)
{
	*c = ((struct acme_uart_data *)dev->data)->last;
	return 0;
}

static void acme_uart_poll_out(const struct device *dev, unsigned char c)
{
	((struct acme_uart_data *)dev->data)->last = c;
}

static int acme_uart_configure(const struct device *dev, uint32_t baud_rate)
{
	return -ENOSYS;
}

void acme_uart_isr(const void *arg)
{
	const struct device *dev = arg;

	((struct acme_uart_data *)dev->data)->interrupts++;
}

#ifdef FAULT_SHARED_API_OUTSIDE
static const struct uart_driver_api acme_uart_api = {
#else
static DEVICE_API(uart, acme_uart_api) = {
#endif
	.poll_in = acme_uart_poll_in,
	.poll_out = acme_uart_poll_out,
	.configure = acme_uart_configure,
};

static int acme_uart_init(const struct device *dev)
{
	acme_uart_poll_out(dev, 0);
	return dev->config != NULL ? acme_block_init(dev) : 0;
}

#define ACME_UART_DEFINE(n, node, name, parity, role) \
	static const struct acme_uart_config acme_uart_config_##n = { \
		ACME_BLOCK(node), DT_PROP(node, current_speed), parity, 8, 1, role}; \
	static struct acme_uart_data acme_uart_data_##n; \
	DEVICE_DT_DEFINE_NAMED(node, name, acme_uart_init, NULL, &acme_uart_data_##n, \
			       &acme_uart_config_##n, PRE_KERNEL_1, CONFIG_SERIAL_INIT_PRIORITY, \
			       &acme_uart_api)

ACME_UART_DEFINE(0, DT_NODELABEL(uart0), DT_NAME(DT_NODELABEL(uart0)), UART_PARITY_NONE, "console");
ACME_UART_DEFINE(1, DT_NODELABEL(uart1), DT_PROP(DT_NODELABEL(uart1), label), UART_PARITY_EVEN, "modem");

#ifdef DT_N_NODELABEL_uart3
static struct acme_uart_data acme_uart_data_3;

DEVICE_DT_DEFINE(DT_NODELABEL(uart3), acme_uart_init, NULL, &acme_uart_data_3, NULL,
		 PRE_KERNEL_1, CONFIG_SERIAL_INIT_PRIORITY, &acme_uart_api);
#endif

#ifdef FAULT_DUPLICATE_NAME
#define LOOPBACK_NAME "MODEM_UART"
#else
#define LOOPBACK_NAME "LOOPBACK"
#endif

static DEVICE_API(uart, loopback_api) = {
	.poll_in = acme_uart_poll_in,
	.poll_out = acme_uart_poll_out,
};

static struct acme_uart_data loopback_data;

DEVICE_DEFINE(loopback, LOOPBACK_NAME, acme_uart_init, NULL, &loopback_data, NULL, POST_KERNEL, 95,
	      &loopback_api);
