/* Init entries, with the symbol and section names of the release in RELEASE. */
#ifndef ACME_INIT_H
#define ACME_INIT_H

#include <zephyr/toolchain.h>

struct device;

union init_function {
	int (*sys)(void);
	int (*dev)(const struct device *dev);
};

struct init_entry {
	union init_function init_fn;
	const struct device *dev;
};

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

#define SYS_INIT(fn, level, prio) \
	INIT_ENTRY(SYS_INIT_SYMBOL(fn), INIT_SECTION_NAME(level, prio, 0)) = {{.sys = fn}, NULL}

#endif
