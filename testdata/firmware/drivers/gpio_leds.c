/* LEDs on GPIO pins. They hang on the sensor rail, which only an injected dependency records. */
#include <zephyr/drivers.h>

static const struct gpio_dt_spec gpio_leds_config[] = {
	GPIO_DT_SPEC(DT_NODELABEL(status_led), gpios),
};

static uint32_t gpio_leds_lit;

static int gpio_leds_on(const struct device *dev, uint32_t led)
{
	*(uint32_t *)dev->data |= 1U << led;
	return 0;
}

static int gpio_leds_off(const struct device *dev, uint32_t led)
{
	*(uint32_t *)dev->data &= ~(1U << led);
	return 0;
}

#ifdef FAULT_API_WRONG_CLASS
static const ITERABLE_IN(regulator_driver_api, led_driver_api, gpio_leds_api) = {
#else
static DEVICE_API(led, gpio_leds_api) = {
#endif
	.on = gpio_leds_on,
	.off = gpio_leds_off,
};

#if defined(FAULT_API_DANGLING)
#define API ((const void *)0x60000000)
#elif defined(FAULT_API_UNDEFINED)
extern const struct led_driver_api external_leds_api;
#define API (&external_leds_api)
#else
#define API (&gpio_leds_api)
#endif

/* Releases before 3.2 wrote injected ordinals where handles belong. */
#if RELEASE >= 303
#define INJECTED DT_DEP_ORD(DT_NODELABEL(vdd_sensors)),
#else
#define INJECTED
#endif

static int gpio_leds_init(const struct device *dev)
{
	return device_is_ready(gpio_leds_config[0].port) ? 0 : -ENODEV;
}

DEVICE_DT_DEFINE(DT_NODELABEL(leds), gpio_leds_init, NULL, &gpio_leds_lit, gpio_leds_config,
		 POST_KERNEL, CONFIG_LED_INIT_PRIORITY, API, INJECTED);
