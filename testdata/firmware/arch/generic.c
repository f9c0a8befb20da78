/* For machines whose images are only read, never booted. */
#include <zephyr/kernel.h>

static volatile char console_register;

void console_put(char c)
{
	console_register = c;
}

void power_off(int status)
{
	for (;;) {
	}
}

void __start(void)
{
	kernel_start();
}
