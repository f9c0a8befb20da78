/* Functions that never return. Only z_fatal_error is declared so. */
#include <board.h>
#include <output.h>

KEEP_WHOLE void z_fatal_error(unsigned int reason)
{
	for (;;) {
		REGISTERS->halt = reason;
	}
}

__attribute__((weak)) void assert_post_action(const char *file, unsigned int line)
{
	printk("%s:%x\n", file, line);
	z_fatal_error(4);
}
