/* Interrupt handlers. */
#include "app.h"

static struct k_sem credits = {.count = 1, .limit = 1};

void bad_bus_isr(const void *arg)
{
	uint8_t command = 1;

	i2c_transfer(DEVICE_GET(locked_bus), &command, 1, 0x48); /* blocking-call: bad_bus_isr */
}

void fine_polled_bus_isr(const void *arg)
{
	uint8_t command = 1;

	i2c_transfer(DEVICE_GET(polled_bus), &command, 1, 0x48);
}

void bad_wait_flag_isr(const void *arg)
{
	REGISTERS->event = claim_buffer(true); /* blocking-call: bad_wait_flag_isr */
}

void fine_wait_flag_isr(const void *arg)
{
	REGISTERS->event = claim_buffer(false);
	REGISTERS->event = claim_buffer_within(K_NO_WAIT);
}

void fine_no_wait_isr(const void *arg)
{
	if (k_sem_take(&credits, K_NO_WAIT) == 0) {
		REGISTERS->event = 0;
		k_sem_give(&credits);
	}
}

void fine_tests_context_isr(const void *arg)
{
	settle_unless_isr();
	REGISTERS->event = claim_buffer_anywhere();
}

void fine_logging_isr(const void *arg)
{
	log_message("event %x", REGISTERS->event);
}

/* The formatter also serves modem_out, which waits, but not for this caller. */
void fine_printing_isr(const void *arg)
{
	printk("event %x\n", REGISTERS->event);
}

void fine_asserting_isr(const void *arg)
{
	uint32_t event = REGISTERS->event;

	__ASSERT(event < 8, "unknown event %x\n", event);
	REGISTERS->event = 0;
}
