/* Timer, UART and GPIO callbacks. */
#include "app.h"

static struct k_sem reply = {.limit = 1};
static struct k_timer retry_timer, tick_timer;
static struct gpio_callback button, lid;

static void bad_static_timer_expiry(struct k_timer *timer)
{
	k_sem_take(&reply, K_MSEC(10)); /* blocking-call: bad_static_timer_expiry */
}
static K_TIMER_DEFINE(poll_timer, bad_static_timer_expiry);

/* The low word of this timeout is zero, as that of K_NO_WAIT is. */
static void bad_runtime_timer_expiry(struct k_timer *timer)
{
	if (k_sem_take(&reply, K_MSEC(1LL << 32)) < 0) { /* blocking-call: bad_runtime_timer_expiry */
		log_message("no reply");
	}
}

static void fine_timer_expiry(struct k_timer *timer)
{
	k_sem_give(&reply);
}

/* A stop function runs in whoever stops the timer, which here is a thread. */
static void fine_timer_stop(struct k_timer *timer)
{
	k_msleep(4);
}

static void bad_uart_callback(const struct device *dev, void *user_data)
{
	k_msleep(1); /* blocking-call: bad_uart_callback */
	uart_poll_out(dev, '>');
}

static void bad_button_callback(const struct device *port, struct gpio_callback *callback, uint32_t pins)
{
	k_msleep(30); /* blocking-call: bad_button_callback */
	log_message("button");
}

static void fine_lid_callback(const struct device *port, struct gpio_callback *callback, uint32_t pins)
{
	k_msleep(40);
	log_message("lid");
}

void set_callbacks(void)
{
	k_timer_start(&poll_timer, K_MSEC(100), K_MSEC(100));
	k_timer_init(&retry_timer, bad_runtime_timer_expiry, NULL);
	k_timer_start(&retry_timer, K_MSEC(150), K_NO_WAIT);
	k_timer_init(&tick_timer, fine_timer_expiry, fine_timer_stop);
	k_timer_start(&tick_timer, K_MSEC(10), K_MSEC(10));

	uart_irq_callback_user_data_set(DEVICE_GET(console), bad_uart_callback, NULL);
	gpio_init_callback(&button, bad_button_callback, 2);
	gpio_add_callback(DEVICE_GET(port), &button);
	gpio_init_callback(&lid, fine_lid_callback, 4);
	gpio_add_callback(DEVICE_GET(expander), &lid);

	k_msleep(50);
	k_timer_stop(&tick_timer);
}
