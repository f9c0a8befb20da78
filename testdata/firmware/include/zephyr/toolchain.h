/* Compiler attributes and preprocessor helpers. */
#ifndef ACME_TOOLCHAIN_H
#define ACME_TOOLCHAIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define STR(x) STR_(x)
#define STR_(x) #x
#define CAT(a, b) CAT_(a, b)
#define CAT_(a, b) a##b
#define CAT3(a, b, c) CAT(a, CAT(b, c))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

#define __aligned(n) __attribute__((__aligned__(n)))
#define Z_DECL_ALIGN(type) __aligned(__alignof(type)) type
#define KEEP_IN(name) __attribute__((__section__(name), __used__))

/* Defines an element of the iterable list of a struct type. */
#define ITERABLE(type, name) ITERABLE_IN(type, type, name)
#define ITERABLE_IN(list, type, name) \
	Z_DECL_ALIGN(struct type) name KEEP_IN("._" #list ".static." #name "_")

#define ENODEV 19
#define EINVAL 22
#define ENOSYS 88
#define ENOTSUP 134

#endif
