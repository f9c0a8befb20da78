/* A fixed regulator, and the power domain that it feeds. */
#include <zephyr/drivers.h>
#include <zephyr/pm.h>

#define REGULATOR DT_NODELABEL(vdd_sensors)
#define DOMAIN DT_NODELABEL(sensor_domain)

struct regulator_fixed_config {
	struct gpio_dt_spec enable;
	int32_t microvolts;
};

static const struct regulator_fixed_config regulator_fixed_config = {
	.enable = GPIO_DT_SPEC(REGULATOR, enable_gpios),
	.microvolts = DT_PROP(REGULATOR, regulator_min_microvolt),
};

static int32_t regulator_fixed_users;

static int regulator_fixed_enable(const struct device *dev)
{
	++*(int32_t *)dev->data;
	return 0;
}

static int regulator_fixed_disable(const struct device *dev)
{
	--*(int32_t *)dev->data;
	return 0;
}

static DEVICE_API(regulator, regulator_fixed_api) = {
	.enable = regulator_fixed_enable,
	.disable = regulator_fixed_disable,
};

static int regulator_fixed_init(const struct device *dev)
{
	return device_is_ready(regulator_fixed_config.enable.port) ? 0 : -ENODEV;
}

DEVICE_DT_DEFINE(REGULATOR, regulator_fixed_init, NULL, &regulator_fixed_users,
		 &regulator_fixed_config, POST_KERNEL, CONFIG_REGULATOR_FIXED_INIT_PRIORITY,
		 &regulator_fixed_api);

static int acme_domain_action(const struct device *dev, int action)
{
	const struct device *supply = DEVICE_DT_GET(REGULATOR);

	return action ? regulator_fixed_enable(supply) : regulator_fixed_disable(supply);
}

static int acme_domain_init(const struct device *dev)
{
	return device_is_ready(DEVICE_DT_GET(REGULATOR)) ? acme_domain_action(dev, 1) : -ENODEV;
}

PM_DEVICE_DT_DEFINE(DOMAIN, 1 << PM_DEVICE_FLAG_PD, acme_domain_action, NULL);

DEVICE_DT_DEFINE(DOMAIN, acme_domain_init, PM_DEVICE_DT_GET(DOMAIN), NULL, NULL, POST_KERNEL,
		 CONFIG_POWER_DOMAIN_INIT_PRIORITY, NULL);
