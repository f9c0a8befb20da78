/* The pin controller, which has no API, and the interrupt aggregator, whose API is untagged. */
#include <zephyr/drivers.h>
#include <zephyr/irq.h>

static const struct acme_block acme_pinctrl_config = ACME_BLOCK(DT_NODELABEL(pinctrl));

DEVICE_DT_DEFINE(DT_NODELABEL(pinctrl), acme_block_init, NULL, NULL, &acme_pinctrl_config,
		 PRE_KERNEL_1, CONFIG_PINCTRL_INIT_PRIORITY, NULL);

static const struct acme_block acme_intmux_config = ACME_BLOCK(DT_NODELABEL(intmux));
static uint32_t acme_intmux_enabled;

static void acme_intmux_enable(const struct device *dev, uint32_t line)
{
	*(uint32_t *)dev->data |= 1U << line;
}

void acme_intmux_isr(const void *arg)
{
	const struct _isr_table_entry *entry = &_sw_isr_table[CONFIG_2ND_LVL_ISR_TBL_OFFSET];

	for (uint32_t lines = acme_intmux_enabled; lines != 0; lines >>= 1, entry++) {
		if (lines & 1) {
			entry->isr(entry->arg);
		}
	}
}

static const struct irq_next_level_api acme_intmux_api = {
	.intr_enable = acme_intmux_enable,
};

DEVICE_DT_DEFINE(DT_NODELABEL(intmux), acme_block_init, NULL, &acme_intmux_enabled,
		 &acme_intmux_config, PRE_KERNEL_1, CONFIG_INTC_INIT_PRIORITY, &acme_intmux_api);
