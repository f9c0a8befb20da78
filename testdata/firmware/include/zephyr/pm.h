/* The power management object of a device. */
#ifndef ACME_PM_H
#define ACME_PM_H

#include <zephyr/device.h>

#define PM_DEVICE_FLAG_PD 6

enum pm_device_state { PM_DEVICE_STATE_ACTIVE, PM_DEVICE_STATE_SUSPENDED, PM_DEVICE_STATE_OFF };

struct pm_device_base {
	long flags;
	enum pm_device_state state;
	int (*action_cb)(const struct device *dev, int action);
	const struct device *domain;
};

struct pm_device {
	struct pm_device_base base;
};

#define PM_DEVICE_DT_GET(node) (&CAT(__pm_device_, DT_DEVICE_ID(node)))
#define PM_DEVICE_DT_DEFINE(node, flags, action, domain) \
	static struct pm_device CAT(__pm_device_, DT_DEVICE_ID(node)) __attribute__((__unused__)) = { \
		{flags, PM_DEVICE_STATE_ACTIVE, action, domain}}

#endif
