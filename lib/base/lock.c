#include "base/lock.h"

#if defined(_WIN32)

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

_Static_assert(sizeof(SRWLOCK) == sizeof(pds_lock), "a lock holds an SRWLOCK");

void pds_lock_init(pds_lock *lock)
{
    InitializeSRWLock((SRWLOCK *)lock);
}

void pds_lock_free(pds_lock *lock)
{
    (void)lock;
}

void pds_lock_take(pds_lock *lock)
{
    AcquireSRWLockExclusive((SRWLOCK *)lock);
}

void pds_lock_give(pds_lock *lock)
{
    ReleaseSRWLockExclusive((SRWLOCK *)lock);
}

#elif defined(__unix__) || defined(__APPLE__)

/* Unlike pthread_mutex_init, this cannot fail. */
void pds_lock_init(pds_lock *lock)
{
    *lock = (pds_lock){PTHREAD_MUTEX_INITIALIZER};
}

void pds_lock_free(pds_lock *lock)
{
    pthread_mutex_destroy(&lock->mutex);
}

void pds_lock_take(pds_lock *lock)
{
    pthread_mutex_lock(&lock->mutex);
}

void pds_lock_give(pds_lock *lock)
{
    pthread_mutex_unlock(&lock->mutex);
}

#else

void pds_lock_init(pds_lock *lock)
{
    atomic_flag_clear(&lock->is_taken);
}

void pds_lock_free(pds_lock *lock)
{
    (void)lock;
}

void pds_lock_take(pds_lock *lock)
{
    while (atomic_flag_test_and_set_explicit(&lock->is_taken, memory_order_acquire))
        continue;
}

void pds_lock_give(pds_lock *lock)
{
    atomic_flag_clear_explicit(&lock->is_taken, memory_order_release);
}

#endif
