/* A lock for where the host's threads meet. It may be held across the host's allocator, which may block, so a
 * thread that waits for it has to sleep. Only a platform without threads of its own gets one that spins. */
#ifndef PDS_LOCK_H
#define PDS_LOCK_H

#if defined(_WIN32)

typedef struct pds_lock {
    void *state; /* an SRWLOCK, whose header is best kept to one file */
} pds_lock;

#elif defined(__unix__) || defined(__APPLE__)

#include <pthread.h>

typedef struct pds_lock {
    pthread_mutex_t mutex;
} pds_lock;

#else

#include <stdatomic.h>

typedef struct pds_lock {
    atomic_flag is_taken;
} pds_lock;

#endif

void pds_lock_init(pds_lock *lock);
void pds_lock_free(pds_lock *lock);
void pds_lock_take(pds_lock *lock);
void pds_lock_give(pds_lock *lock);

#endif
