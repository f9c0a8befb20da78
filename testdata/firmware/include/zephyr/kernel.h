/* What an application may call, and the iterable lists that are not about devices. */
#ifndef ACME_KERNEL_H
#define ACME_KERNEL_H

#include <zephyr/device.h>

#ifdef __cplusplus
extern "C" {
#endif

struct shell_command {
	const char *name;
	int (*handler)(void);
	uint8_t max_args;
};

struct soft_timer {
	uint32_t period_ms;
	uint32_t expirations;
};

extern const struct device DEVICE_LIST_START[], DEVICE_LIST_END[];
extern uint32_t uptime_ticks;

/* Runs the init levels and then app_main, whose result becomes the exit status. */
void kernel_start(void);
int app_main(void);

void print(const char *text);
bool same_string(const char *a, const char *b);

/* Each architecture provides these two. */
void console_put(char c);
void power_off(int status) __attribute__((__noreturn__));

#ifdef __cplusplus
}
#endif

#endif
