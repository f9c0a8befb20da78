/*
 * Uses every macro of the enumeration header, as C or as C++, and compares what
 * it lists with the board. The first link compiles this against the stub.
 */

/* Macros that are spelled like classes, which the header must not expand. */
#define sensor (1 +
#define adc ) 2

#include <device_enum.h>
#include <zephyr/drivers.h>
#include <zephyr/kernel.h>

#ifdef __cplusplus
#define CONSTANT_POINTER constexpr const struct device *
#define STATIC_ASSERT(condition) static_assert(condition, #condition)
#else
#define CONSTANT_POINTER const struct device *const
#define STATIC_ASSERT(condition) _Static_assert(condition, #condition)
#endif

#define POINTER(e) DEVICE_POINTER_FROM_ENUM(e),

static CONSTANT_POINTER all[] = {DEVICE_FOREACH_DEVICE(POINTER) NULL};
static CONSTANT_POINTER sensors[] = {DEVICE_FOREACH_DEVICE_OF_CLASS(sensor, POINTER) NULL};
static CONSTANT_POINTER uarts[] = {DEVICE_FOREACH_DEVICE_OF_CLASS(uart, POINTER) NULL};
static CONSTANT_POINTER buses[] = {DEVICE_FOREACH_DEVICE_OF_CLASS(i2c, POINTER) NULL};
static CONSTANT_POINTER first_gpio = DEVICE_POINTER_FROM_ENUM(DEVICE_ENUM(gpio, 0));

STATIC_ASSERT(ARRAY_SIZE(sensors) == DEVICE_ENUM_COUNT(sensor) + 1);
STATIC_ASSERT(DEVICE_ENUM_COUNT(adc) == 0 && DEVICE_ENUM_COUNT(never_heard_of) == 0);
STATIC_ASSERT(DEVICE_INDEX_FROM_ENUM(DEVICE_ENUM(gpio, 0)) == 0);
DEVICE_FOREACH_DEVICE_OF_CLASS(adc, this does not compile)
DEVICE_FOREACH_DEVICE_OF_CLASS(never_heard_of, this does not compile)

#if !DEVICE_ENUM_IS_STUB
#define SECOND 1
#define MODEM DEVICE_ENUM_FROM_DT_NODE(DT_NODELABEL(uart1))

STATIC_ASSERT(DE_CNT_sensor == 3 && DE_CNT_uart == 3 && DE_CNT_gpio == 2);
STATIC_ASSERT(DEVICE_INDEX_FROM_ENUM(MODEM) == 1);
STATIC_ASSERT(DEVICE_ENUM_COUNT(DEVICE_CLASS_FROM_ENUM(MODEM)) == 3);
STATIC_ASSERT(DT_PROP(DEVICE_DT_NODE_FROM_ENUM(DEVICE_ENUM(uart, SECOND)), current_speed) == 9600);
#endif

static void print_names(const char *title, const struct device *const *devices)
{
	print(title);
	for (; *devices != NULL; devices++) {
		print(" ");
		print((*devices)->name);
	}
	print("\n");
}

/* A loop's body may use the other macros. */
#define PRINT_UART(e) \
	print(STR(DEVICE_CLASS_FROM_ENUM(e)) " " STR(DEVICE_INDEX_FROM_ENUM(e)) " of " \
	      STR(DEVICE_ENUM_COUNT(DEVICE_CLASS_FROM_ENUM(e))) ": "); \
	print(DEVICE_NAME_FROM_ENUM(e).name); \
	print(" " STR(DEVICE_DT_NODE_FROM_ENUM(e)) "\n");

int app_main(void)
{
	bool right = first_gpio == DEVICE_DT_GET(DT_NODELABEL(gpio0)) &&
		     sensors[0] == DEVICE_DT_GET(DT_NODELABEL(temp));

	print_names("sensors:", sensors);
	print_names("uarts:", uarts);
	print_names("buses:", buses);
	print_names("all:", all);
	DEVICE_FOREACH_DEVICE_OF_CLASS(uart, PRINT_UART)
	for (const struct device *const *dev = uarts; *dev != NULL; dev++) {
		const struct uart_driver_api *api = (const struct uart_driver_api *)(*dev)->api;
		unsigned char echo = 0;

		api->poll_out(*dev, 'z');
		right = right && api->poll_in(*dev, &echo) == 0 && echo == 'z';
	}
	print(right ? "PASS\n" : "FAILED\n");
	return !right;
}
