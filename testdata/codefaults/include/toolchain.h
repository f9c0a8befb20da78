/* Compiler attributes and preprocessor helpers. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define STR(x) STR_(x)
#define STR_(x) #x
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))

#define NORETURN __attribute__((noreturn))
#define KEEP_IN(type, where) __attribute__((section(where), used, aligned(__alignof(type))))
#define ITERABLE(type, name) const struct type name KEEP_IN(struct type, "._" #type ".static." #name "_")

/* Keeps a function whole and under its own name, also with link-time optimisation. */
#ifdef __clang__
#define KEEP_WHOLE __attribute__((noinline, used))
#else
#define KEEP_WHOLE __attribute__((noipa))
#endif

#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'
#define CORTEX_M
#endif

#define EAGAIN 11
#define EBUSY 16
#define ENODEV 19
#define ENOSYS 88
#define EALREADY 120
