#include "shapes.h"

extern struct mixed mixed;
extern struct flags flags;
extern void *cxx_entry(void) __attribute__((weak));

/* The references keep these from being discarded. */
__attribute__((section(".keep"), used)) void *roots[] = {
	&declared_first, sized_later, &mixed, &flags, count_calls, cxx_entry,
};
