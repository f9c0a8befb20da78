/* The SPI controller. */
#include <zephyr/drivers.h>
#include <zephyr/irq.h>

#define NODE DT_NODELABEL(spi0)

struct acme_spi_config {
	struct acme_block block;
	struct gpio_dt_spec chip_select;
};

static const struct acme_spi_config acme_spi_config = {
	.block = ACME_BLOCK(NODE),
	.chip_select = GPIO_DT_SPEC(NODE, cs_gpios),
};

static uint8_t acme_spi_shift_register;

static int acme_spi_transceive(const struct device *dev, uint8_t *byte)
{
	uint8_t received = acme_spi_shift_register;

	acme_spi_shift_register = *byte;
	*byte = received;
	return 0;
}

/* Returns a constant, but not an error: this is no stub. */
static int acme_spi_release(const struct device *dev)
{
	return 0;
}

void acme_spi_isr(const void *arg)
{
	acme_spi_shift_register = 0;
}

#ifdef FAULT_API_WRITABLE
static struct spi_driver_api acme_spi_api = {
#else
static DEVICE_API(spi, acme_spi_api) = {
#endif
	.transceive = acme_spi_transceive,
	.release = acme_spi_release,
};

static int acme_spi_init(const struct device *dev)
{
	return device_is_ready(acme_spi_config.chip_select.port) ? acme_block_init(dev) : -ENODEV;
}

DEVICE_DT_DEFINE(NODE, acme_spi_init, NULL, &acme_spi_shift_register, &acme_spi_config,
		 POST_KERNEL, CONFIG_SPI_INIT_PRIORITY, &acme_spi_api);
