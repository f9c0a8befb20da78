/* An init entry whose priority is misspelt, so that no level takes it. */
#include <zephyr/init.h>

static int calibrate(void)
{
	return 0;
}

SYS_INIT(calibrate, POST_KERNEL, CONFIG_LED_INIT_PRIORTY);
