/* Formatted output, logging and assertions. */
#pragma once

#include <toolchain.h>

typedef int (*cbprintf_cb)(int c, void *context);

void cbvprintf(cbprintf_cb out, void *context, const char *format, va_list arguments);
void printk(const char *format, ...);
void log_message(const char *format, ...);
void assert_print(const char *format, ...);
void assert_post_action(const char *file, unsigned int line);
NORETURN void z_fatal_error(unsigned int reason);

#define __ASSERT(test, ...) \
	do { \
		if (!(test)) { \
			assert_print(__VA_ARGS__); \
			assert_post_action(__FILE__, __LINE__); \
		} \
	} while (0)
