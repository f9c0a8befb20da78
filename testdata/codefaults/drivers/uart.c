/* A UART that keeps a callback in its data and calls it in its interrupt. */
#include <board.h>
#include <drivers.h>

struct console_data {
	uart_irq_callback_user_data_t callback;
	void *user_data;
};

static void console_poll_out(const struct device *dev, unsigned char c)
{
	REGISTERS->uart = c;
}

static void console_irq_callback_set(const struct device *dev, uart_irq_callback_user_data_t callback, void *user_data)
{
	struct console_data *data = dev->data;

	data->callback = callback;
	data->user_data = user_data;
}

void console_isr(const void *arg)
{
	const struct device *dev = arg;
	struct console_data *data = dev->data;

	if (data->callback != NULL) {
		data->callback(dev, data->user_data);
	}
}

static struct console_data console_data;
static DEVICE_API(uart, console_api) = {.poll_out = console_poll_out, .irq_callback_set = console_irq_callback_set};
DEVICE_DEFINE(console, PRE_KERNEL_1, 30, .api = &console_api, .data = &console_data);
