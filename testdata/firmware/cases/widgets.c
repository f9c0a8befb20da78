/* An iterable list that the linker script collects only with COLLECT_WIDGETS. */
#include <zephyr/toolchain.h>

struct widget {
	const char *name;
	uint32_t id;
};

const Z_DECL_ALIGN(struct widget) widget_a KEEP_IN("._widget.static.a") = {"a", 1};
const Z_DECL_ALIGN(struct widget) widget_b KEEP_IN("._widget.static.b") = {"b", 2};
