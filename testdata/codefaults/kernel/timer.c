/* Timeouts and timers. Both end in the system timer's interrupt. */
#include <board.h>
#include "internal.h"

static struct _timeout *timeouts;

void z_add_timeout(struct _timeout *timeout, void (*fn)(struct _timeout *), k_timeout_t delay)
{
	if (delay.ticks >= 0) {
		timeout->fn = fn;
		timeout->dticks = delay.ticks;
		timeout->next = timeouts;
		timeouts = timeout;
	}
}

void z_abort_timeout(struct _timeout *timeout)
{
	for (struct _timeout **link = &timeouts; *link != NULL; link = &(*link)->next) {
		if (*link == timeout) {
			*link = timeout->next;
			return;
		}
	}
}

void sys_clock_announce(int32_t ticks)
{
	struct _timeout *next;

	for (struct _timeout *timeout = timeouts; timeout != NULL; timeout = next) {
		next = timeout->next;
		timeout->dticks -= ticks;
		if (timeout->dticks <= 0) {
			z_abort_timeout(timeout);
			timeout->fn(timeout);
		}
	}
}

void sys_clock_isr(const void *arg)
{
	sys_clock_announce(1);
}

void z_timer_expiration_handler(struct _timeout *timeout)
{
	struct k_timer *timer = CONTAINER_OF(timeout, struct k_timer, timeout);

	timer->status++;
	if (timer->period.ticks > 0) {
		z_add_timeout(timeout, z_timer_expiration_handler, timer->period);
	}
	if (timer->expiry_fn != NULL) {
		timer->expiry_fn(timer);
	}
}

void k_timer_init(struct k_timer *timer, void (*expiry_fn)(struct k_timer *), void (*stop_fn)(struct k_timer *))
{
	timer->expiry_fn = expiry_fn;
	timer->stop_fn = stop_fn;
}

void z_impl_k_timer_start(struct k_timer *timer, k_timeout_t duration, k_timeout_t period)
{
	timer->period.ticks = period.ticks;
	z_add_timeout(&timer->timeout, z_timer_expiration_handler, duration);
}

void z_impl_k_timer_stop(struct k_timer *timer)
{
	z_abort_timeout(&timer->timeout);
	if (timer->stop_fn != NULL) {
		timer->stop_fn(timer);
	}
}
