/* The kernel's interface. As in Zephyr, a system call NAME is an inline function that calls z_impl_NAME. */
#pragma once

#include <toolchain.h>

typedef struct {
	int64_t ticks;
} k_timeout_t;

#define K_NO_WAIT ((k_timeout_t){0})
#define K_FOREVER ((k_timeout_t){-1})
#define K_MSEC(ms) ((k_timeout_t){ms})

typedef struct {
	struct k_thread *head, *tail;
} _wait_q_t;

struct _timeout {
	struct _timeout *next, *previous;
	void (*fn)(struct _timeout *timeout);
	int64_t dticks;
};

typedef void (*k_thread_entry_t)(void *p1, void *p2, void *p3);
typedef struct z_thread_stack_element {
	char data;
} k_thread_stack_t;

struct k_thread {
	struct k_thread *next;
	struct _timeout timeout;
	uintptr_t *frame;
	const char *name;
	int prio;
	uint32_t options;
	int wake_result;
};

struct _static_thread_data {
	struct k_thread *init_thread;
	k_thread_stack_t *init_stack;
	unsigned int init_stack_size;
	k_thread_entry_t init_entry;
	void *init_p1, *init_p2, *init_p3;
	int init_prio;
	uint32_t init_options;
	const char *init_name;
	k_timeout_t init_delay;
};

#define K_THREAD_STACK_DEFINE(name, size) k_thread_stack_t name[size] __attribute__((aligned(16)))

#define K_THREAD_DEFINE(name, size, entry) \
	K_THREAD_STACK_DEFINE(_k_thread_stack_##name, size); \
	struct k_thread _k_thread_obj_##name; \
	ITERABLE(_static_thread_data, _k_thread_data_##name) = { \
		.init_thread = &_k_thread_obj_##name, .init_stack = _k_thread_stack_##name, \
		.init_stack_size = size, .init_entry = entry, .init_prio = 5, .init_name = #name}

struct k_sem {
	_wait_q_t wait_q;
	unsigned int count;
	unsigned int limit;
};

struct k_mutex {
	_wait_q_t wait_q;
	struct k_thread *owner;
	uint32_t lock_count;
	int owner_orig_prio;
};

struct k_timer {
	struct _timeout timeout;
	_wait_q_t wait_q;
	void (*expiry_fn)(struct k_timer *timer);
	void (*stop_fn)(struct k_timer *timer);
	k_timeout_t period;
	uint32_t status;
	void *user_data;
};

#define K_TIMER_DEFINE(name, expiry) \
	struct k_timer name = {.timeout.fn = z_timer_expiration_handler, .expiry_fn = expiry}

struct k_work;
typedef void (*k_work_handler_t)(struct k_work *work);

struct k_work {
	struct k_work *next;
	k_work_handler_t handler;
	struct k_work_q *queue;
	uint32_t flags;
};

struct k_work_q {
	struct k_thread thread;
	struct k_thread *thread_id;
	struct k_work *pending;
	_wait_q_t notifyq;
	uint32_t flags;
};

struct k_work_queue_config {
	const char *name;
};

extern struct k_work_q k_sys_work_q;
extern bool z_sys_post_kernel;

bool k_is_in_isr(void);
void k_timer_init(struct k_timer *timer, void (*expiry_fn)(struct k_timer *), void (*stop_fn)(struct k_timer *));
void z_timer_expiration_handler(struct _timeout *timeout);
void k_work_init(struct k_work *work, k_work_handler_t handler);
int k_work_submit(struct k_work *work);
int k_work_submit_to_queue(struct k_work_q *queue, struct k_work *work);
void k_work_queue_start(struct k_work_q *queue, k_thread_stack_t *stack, size_t stack_size, int prio,
			const struct k_work_queue_config *cfg);

int32_t z_impl_k_sleep(k_timeout_t timeout);
void z_impl_k_busy_wait(uint32_t microseconds);
int z_impl_k_sem_take(struct k_sem *sem, k_timeout_t timeout);
void z_impl_k_sem_give(struct k_sem *sem);
int z_impl_k_mutex_lock(struct k_mutex *mutex, k_timeout_t timeout);
int z_impl_k_mutex_unlock(struct k_mutex *mutex);
void z_impl_k_timer_start(struct k_timer *timer, k_timeout_t duration, k_timeout_t period);
void z_impl_k_timer_stop(struct k_timer *timer);

static inline bool k_is_pre_kernel(void)
{
	return !z_sys_post_kernel;
}

static inline int32_t k_sleep(k_timeout_t timeout)
{
	return z_impl_k_sleep(timeout);
}

static inline void k_busy_wait(uint32_t microseconds)
{
	z_impl_k_busy_wait(microseconds);
}

static inline int k_sem_take(struct k_sem *sem, k_timeout_t timeout)
{
	return z_impl_k_sem_take(sem, timeout);
}

static inline void k_sem_give(struct k_sem *sem)
{
	z_impl_k_sem_give(sem);
}

static inline int k_mutex_lock(struct k_mutex *mutex, k_timeout_t timeout)
{
	return z_impl_k_mutex_lock(mutex, timeout);
}

static inline int k_mutex_unlock(struct k_mutex *mutex)
{
	return z_impl_k_mutex_unlock(mutex);
}

static inline void k_timer_start(struct k_timer *timer, k_timeout_t duration, k_timeout_t period)
{
	z_impl_k_timer_start(timer, duration, period);
}

static inline void k_timer_stop(struct k_timer *timer)
{
	z_impl_k_timer_stop(timer);
}

static inline int32_t k_msleep(int32_t ms)
{
	return k_sleep(K_MSEC(ms));
}
