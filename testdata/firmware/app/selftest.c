/*
 * Walks every device's handle array and compares it with the table below,
 * which was worked out from devicetree/board.py and not from any tool's output.
 */
#include <zephyr/irq.h>
#include <zephyr/kernel.h>

#define D(label) DEVICE_DT_GET(DT_NODELABEL(label))
#define DEVICES(...) ((const struct device *const[]){__VA_ARGS__ __VA_OPT__(,) NULL})

#if RELEASE >= 303
#define IF_INJECTION(...) __VA_ARGS__
#else
#define IF_INJECTION(...)
#endif

#ifdef DT_N_NODELABEL_uart3
#define IF_BRIDGE(...) __VA_ARGS__
#else
#define IF_BRIDGE(...)
#endif

static int failures;

static void expect(bool ok, const char *subject, const char *complaint)
{
	if (!ok) {
		failures++;
		print("FAIL ");
		print(subject);
		print(": ");
		print(complaint);
		print("\n");
	}
}

#if defined(HAS_HANDLES) && !defined(NO_DRIVERS)

struct expectation {
	const struct device *dev;
	const struct device *const *required;
	const struct device *const *injected;
	const struct device *const *supported;
};

/* A null list is empty, and so are all three lists of a device that is not here. */
static const struct expectation expectations[] = {
	{D(clk), .supported = DEVICES(D(pinctrl), D(intmux), D(gpio0), D(gpio1), D(uart0), D(uart1),
				      D(i2c0), D(i3c0), D(spi0) IF_BRIDGE(, D(uart3)))},
	{D(pinctrl), DEVICES(D(clk)), .supported = DEVICES(D(gpio0), D(uart0), D(i2c0), D(spi0))},
	{D(intmux), DEVICES(D(clk)), .supported = DEVICES(D(uart1))},
	{D(gpio0), DEVICES(D(clk), D(pinctrl)),
	 .supported = DEVICES(D(vdd_sensors), D(temp), D(leds) IF_BRIDGE(, D(uart3)))},
	{D(gpio1), DEVICES(D(clk), D(gpio1)), .supported = DEVICES(D(spi0))},
	{D(uart0), DEVICES(D(clk), D(pinctrl))},
	{D(uart1), DEVICES(D(clk), D(intmux))},
	{D(vdd_sensors), DEVICES(D(gpio0)),
	 .supported = DEVICES(D(sensor_domain), D(temp) IF_INJECTION(, D(leds)))},
	{D(sensor_domain), DEVICES(D(vdd_sensors)), .supported = DEVICES(D(accel))},
	{D(i2c0), DEVICES(D(clk), D(pinctrl)), .supported = DEVICES(D(temp))},
	{D(i3c0), DEVICES(D(clk)), .supported = DEVICES(D(baro))},
	{D(spi0), DEVICES(D(clk), D(pinctrl), D(gpio1)), .supported = DEVICES(D(accel))},
	{D(temp), DEVICES(D(gpio0), D(vdd_sensors), D(i2c0))},
	{D(accel), DEVICES(D(sensor_domain), D(spi0))},
	{D(baro), DEVICES(D(i3c0))},
	{D(leds), DEVICES(D(gpio0)), IF_INJECTION(DEVICES(D(vdd_sensors)))},
	IF_BRIDGE({D(uart3), DEVICES(D(clk), D(gpio0))})
};

/* Checks that the handles at *cursor are exactly those of want, and steps over them. */
static bool take_group(const device_handle_t **cursor, const struct device *const *want)
{
	uint32_t wanted = 0, found = 0;

	for (; want != NULL && *want != NULL; want++) {
		wanted |= 1U << (*want - DEVICE_LIST_START);
	}
	for (; **cursor > 0 && **cursor <= DEVICE_LIST_END - DEVICE_LIST_START; ++*cursor) {
		uint32_t bit = 1U << (**cursor - 1);

		if (found & bit) {
			return false;
		}
		found |= bit;
	}
	return found == wanted;
}

static void check_handles(const struct device *dev)
{
	static const struct expectation nothing;
	const struct expectation *want = &nothing;
	const device_handle_t *cursor = dev->HANDLES_FIELD;

	for (size_t i = 0; i < ARRAY_SIZE(expectations); i++) {
		if (expectations[i].dev == dev) {
			want = &expectations[i];
		}
	}
	expect(take_group(&cursor, want->required), dev->name, "wrong required devices");
#ifdef HAS_SUPPORTED_HANDLES
	expect(*cursor++ == HANDLE_SEP, dev->name, "no first separator");
	expect(take_group(&cursor, want->injected), dev->name, "wrong injected devices");
	expect(*cursor++ == HANDLE_SEP, dev->name, "no second separator");
	expect(take_group(&cursor, want->supported), dev->name, "wrong supported devices");
#endif
#ifdef CONFIG_DEVICE_DEPS_DYNAMIC
	for (int i = 0; dev == D(sensor_domain) && i < CONFIG_PM_DEVICE_POWER_DOMAIN_DYNAMIC_NUM; i++) {
		expect(*cursor++ == DEVICE_HANDLE_NULL, dev->name, "no spare slot");
	}
#endif
	expect(*cursor == HANDLE_ENDS, dev->name, "no terminator");
}

#else

static void check_handles(const struct device *dev)
{
}

#endif

static bool starts_at_boot(const struct device *dev)
{
#if RELEASE >= 307 && !defined(NO_DRIVERS)
	return dev != D(baro);
#else
	return true;
#endif
}

int app_main(void)
{
	for (const struct device *dev = DEVICE_LIST_START; dev != DEVICE_LIST_END; dev++) {
		expect(device_is_ready(dev) == starts_at_boot(dev), dev->name, "wrong state after boot");
		check_handles(dev);
		print("checked ");
		print(dev->name);
		print("\n");
	}
	_sw_isr_table[0].isr(_sw_isr_table[0].arg);
	expect(uptime_ticks == 1, "system clock", "interrupt not served");
	print(failures == 0 ? "PASS\n" : "FAILED\n");
	return failures != 0;
}
