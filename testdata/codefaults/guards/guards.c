/* Code that threads share with other contexts, and the tests that keep those from waiting. */
#include "../app/app.h"

#define INLINED static inline __attribute__((always_inline))
#define APART static __attribute__((noinline))

static struct k_sem slots = {.limit = 1};
static struct k_mutex lock;
static struct k_work work;
static volatile bool booted, in_interrupt;

INLINED void pause_if_booted(void)
{
	if (booted) {
		k_msleep(3);
	}
}

static int fine_inlined_flag(void)
{
	pause_if_booted();
	return 0;
}
SYS_INIT(fine_inlined_flag, PRE_KERNEL_2, 60);

/* A thread runs it once more. */
KEEP_WHOLE static int fine_run_again(void)
{
	if (booted) {
		k_msleep(4);
	}
	return 0;
}
SYS_INIT(fine_run_again, PRE_KERNEL_2, 61);

APART int fetch_if_booted(void)
{
	if (!booted) {
		return -EAGAIN;
	}
	return sensor_sample_fetch(DEVICE_GET(gauge_late));
}

static int fine_refused_use(void)
{
	REGISTERS->event = fetch_if_booted();
	return 0;
}
SYS_INIT(fine_refused_use, POST_KERNEL, 58);

static int fine_starts_early(void)
{
	device_init(DEVICE_GET(gauge_late));
	return sensor_sample_fetch(DEVICE_GET(gauge_late));
}
SYS_INIT(fine_starts_early, POST_KERNEL, 69);

APART int lock_unless_flagged(void)
{
	if (in_interrupt) {
		return -EBUSY;
	}
	k_mutex_lock(&lock, K_FOREVER);
	return 0;
}

static void fine_refused_lock(struct k_timer *timer)
{
	in_interrupt = true;
	REGISTERS->event = lock_unless_flagged();
	in_interrupt = false;
}

/* This error is the hardware's, and keeps no context from the lock. */
APART int lock_unless_broken(void)
{
	if (REGISTERS->supply == 0) {
		return -ENODEV;
	}
	k_mutex_lock(&lock, K_FOREVER); /* blocking-call: bad_lock_after_test */
	return 0;
}

static void bad_lock_after_test(struct k_timer *timer)
{
	REGISTERS->event = lock_unless_broken();
}

INLINED void pause(void)
{
	k_msleep(5); /* blocking-call: bad_own_branch */
}

static void bad_own_branch(struct k_timer *timer)
{
	if (REGISTERS->event == 2) {
		pause();
	}
}

/* It is both a timer's function and a work item's. */
static void fine_two_roles(void *object)
{
	if (object == &work) {
		k_msleep(6);
	}
}

#define LOG_FOUR log_message("%x", REGISTERS->rtc), log_message("%x", REGISTERS->tick), \
	log_message("%x", REGISTERS->i2c), log_message("%x", REGISTERS->uart)

APART bool report_if_thread(void)
{
	if (k_is_in_isr()) {
		return false;
	}
	LOG_FOUR, LOG_FOUR, LOG_FOUR, LOG_FOUR;
	return true;
}

static void fine_long_test(struct k_timer *timer)
{
	if (report_if_thread()) {
		k_msleep(7);
	}
}

struct request {
	bool wait;
};

KEEP_WHOLE static void serve(const struct request *request)
{
	if (request->wait) {
		k_msleep(8);
	}
}

static void fine_option_in_struct(struct k_timer *timer)
{
	struct request request = {.wait = false};

	serve(&request);
}

KEEP_WHOLE static void pause_unless_named(const char *name)
{
	if (name == NULL) {
		k_msleep(9);
	}
}

static void fine_passes_text(struct k_timer *timer)
{
	pause_unless_named("tick");
}

/* A thread holds it inlined, where nothing is left of the test. */
INLINED void fine_inlined_root(struct k_timer *timer)
{
	if (timer == NULL) {
		k_msleep(10);
	}
}

/* GCC makes such a copy of a system call's wrapper where a file often passes the same object. */
KEEP_WHOLE static int take_slot(k_timeout_t timeout) __asm__("k_sem_take.constprop.0");
static int take_slot(k_timeout_t timeout)
{
	return z_impl_k_sem_take(&slots, timeout);
}

static void bad_copied_wrapper(struct k_timer *timer)
{
	take_slot(K_FOREVER); /* blocking-call: bad_copied_wrapper */
}

static void fine_copied_wrapper(struct k_timer *timer)
{
	take_slot(K_NO_WAIT);
}

#define START(expiry) \
	do { \
		static K_TIMER_DEFINE(timer, (void (*)(struct k_timer *))expiry); \
		k_timer_start(&timer, K_MSEC(1), K_NO_WAIT); \
	} while (0)

static int use_from_thread(void)
{
	booted = true;
	pause();
	fine_inlined_root(NULL);
	pause_if_booted();
	fine_run_again();
	REGISTERS->event = fetch_if_booted() + lock_unless_flagged() + lock_unless_broken() + report_if_thread();
	k_work_init(&work, (k_work_handler_t)fine_two_roles);
	k_work_submit(&work);
	START(fine_refused_lock);
	START(bad_lock_after_test);
	START(bad_own_branch);
	START(fine_two_roles);
	START(fine_long_test);
	START(fine_option_in_struct);
	START(fine_passes_text);
	START(fine_inlined_root);
	START(bad_copied_wrapper);
	START(fine_copied_wrapper);
	return 0;
}

static void guards_thread(void *p1, void *p2, void *p3)
{
	use_from_thread();
}
K_THREAD_DEFINE(guards, 512, guards_thread);
