/* Each function's name says what the tests expect of it: "minus88_x" only
 * returns -88, "plus0_x" only returns 0, and "work_x" does something else. */
#include <stdbool.h>
#include <stdint.h>

struct device {
	volatile uint32_t *registers;
	int state;
};

int counter;

int minus88_plain(const struct device *dev) { return -88; }
int minus134_narrow(const struct device *dev, uint8_t pin, uint16_t flags, bool on) { return -134; }
int minus22_wide(const struct device *dev, uint64_t mask) { return -22; }
int minus5_many(const struct device *dev, int a, int b, void *c, int d, uint8_t e) { return -5; }
int minus1_poll(const struct device *dev, unsigned char *c) { return -1; }
int plus0_release(const struct device *dev) { return 0; }
int plus100_channels(const struct device *dev) { return 100; }

int work_store(struct device *dev) { dev->state = 1; return -88; }
int work_output(const struct device *dev, int *out) { *out = 0; return -134; }
int work_global(const struct device *dev) { counter++; return -88; }
int work_read(const struct device *dev) { (void)*dev->registers; return -88; }
int work_branch(const struct device *dev, int a) { return a ? -88 : -134; }
int work_argument(int a) { return a; }
int work_negated(int a) { return -a; }
int work_second(const struct device *dev, int a) { return a - 88; }
int work_call(struct device *dev, int (*log)(void)) { log(); return -88; }
int work_loop(const struct device *dev) { for (;;) { } return -88; }

#ifdef __OPTIMIZE__
/* What a compiler makes of functions that it finds to be identical. */
#ifdef __clang__
#define OPAQUE __attribute__((noinline, weak))
#else
#define OPAQUE __attribute__((noipa))
#endif
OPAQUE int minus95_target(struct device *dev) { return -95; }
OPAQUE int work_target(struct device *dev) { return dev->state; }
int work_thunk(struct device *dev) { return work_target(dev); }
#ifndef NO_TAIL_CALLS
int minus95_thunk(struct device *dev) { return minus95_target(dev); }
#endif
#endif
