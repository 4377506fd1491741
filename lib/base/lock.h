/* A spin lock for the few instructions in which the host's threads meet. */
#ifndef PDS_LOCK_H
#define PDS_LOCK_H

#include <stdatomic.h>
#include <stdbool.h>

static inline void pds_lock(atomic_bool *locked)
{
    while (atomic_exchange_explicit(locked, true, memory_order_acquire))
        while (atomic_load_explicit(locked, memory_order_relaxed))
            continue;
}

static inline void pds_unlock(atomic_bool *locked)
{
    atomic_store_explicit(locked, false, memory_order_release);
}

#endif
