/* RV32 and RV64, for QEMU's virt machine. */
#include <zephyr/kernel.h>

#define UART_DATA (*(volatile uint8_t *)0x10000000)
#define FINISHER (*(volatile uint32_t *)0x100000)
#define FINISHER_PASS 0x5555
#define FINISHER_FAIL 0x13333

void console_put(char c)
{
	UART_DATA = c;
}

void power_off(int status)
{
	for (;;) {
		FINISHER = status == 0 ? FINISHER_PASS : FINISHER_FAIL;
	}
}

__attribute__((__naked__)) KEEP_IN(".rom_start") void __start(void)
{
	__asm__("la sp, stack_top\n"
		"j kernel_start");
}
