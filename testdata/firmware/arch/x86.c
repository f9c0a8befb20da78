/* x86 and x86-64, as a Linux process: the counterpart of Zephyr's native_sim. */
#include <zephyr/kernel.h>

#ifdef __x86_64__
#define SYS_WRITE 1
#define SYS_EXIT 60
#define SYSCALL(result, a, b, c) \
	__asm__ volatile("syscall" : "+a"(result) : "D"(a), "S"(b), "d"(c) : "rcx", "r11", "memory")
#else
#define SYS_WRITE 4
#define SYS_EXIT 1
#define SYSCALL(result, a, b, c) \
	__asm__ volatile("int $0x80" : "+a"(result) : "b"(a), "c"(b), "d"(c) : "memory")
#endif

void console_put(char c)
{
	long call = SYS_WRITE;

	SYSCALL(call, 1L, &c, 1L);
}

void power_off(int status)
{
	for (;;) {
		long call = SYS_EXIT;

		SYSCALL(call, (long)status, 0L, 0L);
	}
}

__attribute__((__force_align_arg_pointer__)) void __start(void)
{
	kernel_start();
}
