/* Devices whose config objects have every shape that Decode knows. */
#include <stdbool.h>
#include <stdint.h>

struct device {
	const char *name;
	const void *config, *api, *state, *data;
};

extern const struct device __device_shapes;

enum mode { MODE_OFF = -1, MODE_SLOW, MODE_FAST = 200 };

struct shapes {
	int8_t offset;
	uint64_t mask;
	uintptr_t base;
	float gain;
	double scale;
	enum mode named, unnamed;
	unsigned int low : 3, wide : 11;
	int negative : 5;
	bool flag : 1;
	union {
		uint16_t half;
		uint8_t bytes[2];
	};
	struct {
		uint8_t pin;
		bool active;
	} pins[2];
	int16_t matrix[2][2];
	uint8_t table[70];
	char tag[8];
	const char *text;
	const void *null, *registers;
	const struct device *parent;
	const uint32_t *inside;
	void (*callback)(void);
	uint8_t tail[];
};

static const uint32_t divisors[] = {1, 2, 4};

static void on_event(void)
{
}

static const struct shapes shapes = {
	.offset = -3, .mask = UINT64_MAX, .base = 0x40001000, .gain = 1.5f, .scale = -0.1,
	.named = MODE_OFF, .unnamed = 7, .low = 5, .wide = 1234, .negative = -9, .flag = true,
	.half = 0x0707, .pins = {{4, true}, {5, false}}, .matrix = {{1, -2}, {3, 4}}, .tag = "a\033b",
	.text = "say \"hi\"", .registers = (void *)0x50000000, .parent = &__device_shapes,
	.inside = &divisors[2], .callback = on_event, .tail = {9, 8, 7},
};

static const struct port {
	uint32_t number;
	struct bank { uint16_t first, count; } bank;
} ports[] = {{0, {0, 8}}, {1, {8, 8}}, {2, {16, 4}}};

struct counter_driver_api {
	uint32_t (*get_top_value)(void);
	int (*poll)(void);
	int (*start)(void);
	int (*cancel)(void);
	int (*stop)(void);
};

static uint32_t top(void) { return UINT32_MAX; }
static int poll(void) { return -1; }
static int start(void) { return 0; }
static int cancel(void) { return -134; }

static const struct counter_driver_api counter_api = {top, poll, start, cancel};

#define DEVICE(id, config, api) \
	const struct device __device_##id __attribute__((section(".devices"), used, aligned(sizeof(void *)))) = \
		{#id, config, api}

DEVICE(shapes, &shapes, &counter_api);
DEVICE(port0, &ports[0], 0);
DEVICE(port1, &ports[1], 0);
DEVICE(bank2, &ports[2].bank, 0);
DEVICE(bare, (void *)0x40002000, 0);
