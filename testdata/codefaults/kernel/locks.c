/* Semaphores and mutexes. */
#include "internal.h"

int z_impl_k_sem_take(struct k_sem *sem, k_timeout_t timeout)
{
	if (sem->count > 0) {
		sem->count--;
		return 0;
	}
	return timeout.ticks == 0 ? -EBUSY : z_pend_curr(&sem->wait_q, timeout);
}

void z_impl_k_sem_give(struct k_sem *sem)
{
	if (!z_sched_wake(&sem->wait_q) && sem->count < sem->limit) {
		sem->count++;
	}
}

int z_impl_k_mutex_lock(struct k_mutex *mutex, k_timeout_t timeout)
{
	while (mutex->lock_count > 0 && mutex->owner != _kernel.cpus[0].current) {
		if (timeout.ticks == 0 || z_pend_curr(&mutex->wait_q, timeout) < 0) {
			return -EBUSY;
		}
	}
	mutex->owner = _kernel.cpus[0].current;
	mutex->lock_count++;
	return 0;
}

int z_impl_k_mutex_unlock(struct k_mutex *mutex)
{
	if (--mutex->lock_count == 0) {
		z_sched_wake(&mutex->wait_q);
	}
	return 0;
}
