/* Calls of counter operations. Each is in a thread of its own, so that no fault hides another. */
#include "app.h"

static void bad_starts_rtc(void *p1, void *p2, void *p3)
{
	log_message("started: %x", counter_start(DEVICE_GET(rtc))); /* null-operation: bad_starts_rtc */
}
K_THREAD_DEFINE(starter, 512, bad_starts_rtc);

static void bad_null_through_helper(void *p1, void *p2, void *p3)
{
	log_message("halted: %x", halt_counter(DEVICE_GET(rtc))); /* null-operation: bad_null_through_helper */
}
K_THREAD_DEFINE(halter, 512, bad_null_through_helper);

static void fine_class_tests_null(void *p1, void *p2, void *p3)
{
	uint64_t ticks;

	log_message("read: %x", counter_get_value_64(DEVICE_GET(rtc), &ticks));
}
K_THREAD_DEFINE(reader, 512, fine_class_tests_null);

static void fine_caller_tests_null(void *p1, void *p2, void *p3)
{
	if (DEVICE_API_GET(counter, DEVICE_GET(rtc))->stop != NULL) {
		halt_counter(DEVICE_GET(rtc));
	}
	log_message("launched: %x", launch_counter_if_able(DEVICE_GET(rtc)));
}
K_THREAD_DEFINE(prober, 512, fine_caller_tests_null);

static void fine_full_counter(void *p1, void *p2, void *p3)
{
	launch_counter(DEVICE_GET(tick));
	launch_counter_if_able(DEVICE_GET(tick));
	halt_counter(DEVICE_GET(tick));
}
K_THREAD_DEFINE(ticker, 512, fine_full_counter);
