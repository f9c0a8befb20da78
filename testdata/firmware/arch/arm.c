/* Cortex-M3, for QEMU's lm3s6965evb. Output and exit go through semihosting. */
#include <zephyr/kernel.h>

#define SYS_WRITEC 0x03
#define SYS_EXIT 0x18
#define EXIT_NORMAL 0x20026
#define EXIT_ERROR 0x20023

extern char stack_top[];

static void semihost(uintptr_t operation, uintptr_t argument)
{
	register uintptr_t r0 __asm__("r0") = operation;
	register uintptr_t r1 __asm__("r1") = argument;

	__asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void console_put(char c)
{
	semihost(SYS_WRITEC, (uintptr_t)&c);
}

void power_off(int status)
{
	for (;;) {
		semihost(SYS_EXIT, status == 0 ? EXIT_NORMAL : EXIT_ERROR);
	}
}

void __start(void)
{
	kernel_start();
}

static void fault(void)
{
	print("CPU fault\n");
	power_off(1);
}

const void *const _vector_table[] KEEP_IN(".rom_start") = {stack_top, __start, fault, fault};
