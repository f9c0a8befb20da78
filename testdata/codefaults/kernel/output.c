/* The formatter's callers in the kernel. Two of them can reach a blocking call, and neither is a fault. */
#include <board.h>
#include <drivers.h>
#include <kernel.h>
#include <output.h>

static struct k_sem log_space = {.count = 8, .limit = 8};
static struct k_mutex stdout_lock;
static volatile char log_buffer[64];
static unsigned int log_length;

static int console_out(int c, void *context)
{
	uart_poll_out(DEVICE_GET(console), c);
	return c;
}

void printk(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	cbvprintf(console_out, NULL, format, arguments);
	va_end(arguments);
}

static int log_out(int c, void *context)
{
	log_buffer[log_length++ % sizeof(log_buffer)] = c;
	return c;
}

/* Only a thread waits for space. */
static bool log_reserve(k_timeout_t timeout)
{
	if (log_length < sizeof(log_buffer)) {
		return true;
	}
	if (timeout.ticks == 0 || k_is_in_isr()) {
		return false;
	}
	return k_sem_take(&log_space, timeout) == 0;
}

void log_message(const char *format, ...)
{
	va_list arguments;

	if (log_reserve(k_is_pre_kernel() ? K_NO_WAIT : K_MSEC(100))) {
		va_start(arguments, format);
		cbvprintf(log_out, NULL, format, arguments);
		va_end(arguments);
	}
}

/* Locks as a C library's printf does, in any context: the system is about to stop. */
void assert_print(const char *format, ...)
{
	va_list arguments;

	k_mutex_lock(&stdout_lock, K_FOREVER);
	va_start(arguments, format);
	cbvprintf(console_out, NULL, format, arguments);
	va_end(arguments);
	k_mutex_unlock(&stdout_lock);
}
