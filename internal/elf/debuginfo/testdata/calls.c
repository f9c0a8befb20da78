#include "port.h"

struct twice;
struct twice *ambiguous;
const struct port ports[2][3] = {{{0, (struct hidden *)4}}};
delay_t delay;
amount_t amount;
int (*old_style)();
int unused_variable[64];
struct {
	int count;
	int items[];
} flexible = {3, {1, 2, 3}};

/* The linker drops this one, and its description then overlaps the code at 0. */
int discarded(int n)
{
	return sink(n) + sink(n + 1) * sink(n + 2) + sink(unused_variable[n]) + sink(n + 4) * sink(n + 5) +
	       sink(n + 6) * sink(n + 7) + sink(n + 8) * sink(n + 9);
}

APART int at_zero(int n)
{
	return sink(n) + 1; /* in at_zero */
}

static inline __attribute__((always_inline)) int inner(const struct port *port)
{
	const struct port_api *api = port->api;

	return api->send(port->state, &delay) + 1; /* in inner */
}

static inline __attribute__((always_inline)) int middle(const struct port *port, amount_t *ignored)
{
	return inner(port) * 3; /* in middle */
}

APART int outer(const struct port *port, long extra)
{
	static int calls;

	if (sink(++calls) == 77) {
		fail();
		fail();
	}
	return middle(port, 0) + extra; /* in outer */
}

APART void print(const char *format, ...)
{
	sink(*format);
}

/* GCC folds these two, and then describes the second without an address. */
int twin(struct port *port)
{
	return port->state != 0;
}

int folded(struct port *port)
{
	return port->state != 0;
}

int use_classes(void);

void *const roots[] __attribute__((used, section(".keep"))) = {
	at_zero, outer, print, use_classes, &ambiguous, (void *)ports, &amount, &old_style, &flexible,
	twin, folded,
};
