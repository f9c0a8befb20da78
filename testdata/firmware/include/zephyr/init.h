/* Init entries, with the symbol and section names of the release in RELEASE. */
#ifndef ACME_INIT_H
#define ACME_INIT_H

#include <zephyr/toolchain.h>

struct device;

union init_function {
	int (*sys)(void);
	int (*dev)(const struct device *dev);
};

/* For a while before 4.2, an entry was one pointer: to a device or to a service. */
#ifdef INIT_SERVICES
struct service {
	int (*init)(void);
};

struct init_entry {
	const void *object;
};
#else
struct init_entry {
	union init_function init_fn;
	const struct device *dev;
};
#endif

#if RELEASE >= 402
#define INIT_SECTION_NAME(level, prio, sub) ".z_init_" #level "_P_" STR(prio) "_SUB_" STR(sub) "_"
#elif RELEASE >= 305
#define INIT_SECTION_NAME(level, prio, sub) ".z_init_" #level STR(prio) "_" STR(sub) "_"
#else
#define INIT_SECTION_NAME(level, prio, sub) ".z_init_" #level STR(prio) "_"
#endif

#ifdef SYMBOL_IN_SECTION_NAME
#define INIT_SECTION(name, symbol) name "." STR(symbol)
#else
#define INIT_SECTION(name, symbol) name
#endif

#define INIT_ENTRY(symbol, section) \
	static const Z_DECL_ALIGN(struct init_entry) symbol KEEP_IN(INIT_SECTION(section, symbol))

#if RELEASE >= 302
#define SYS_INIT_SYMBOL(fn) __init_##fn
#else
#define SYS_INIT_SYMBOL(fn) __init_sys_init_##fn##0
#endif

#ifdef INIT_SERVICES
#define DEVICE_ENTRY(fn, device) {device}
#define SYS_INIT(fn, level, prio) \
	static const ITERABLE(service, __service_##fn) = {fn}; \
	INIT_ENTRY(SYS_INIT_SYMBOL(fn), INIT_SECTION_NAME(level, prio, 0)) = {&__service_##fn}
#else
#define DEVICE_ENTRY(fn, device) {{.dev = fn}, device}
#define SYS_INIT(fn, level, prio) \
	INIT_ENTRY(SYS_INIT_SYMBOL(fn), INIT_SECTION_NAME(level, prio, 0)) = {{.sys = fn}, NULL}
#endif

#endif
