/* Threads that stay up for the whole run, behind the planner's parallel_for. */
#ifndef SIM_POOL_H
#define SIM_POOL_H

#include <pdstar/pdstar.h>

typedef struct thread_pool thread_pool;

/* The calling thread counts as one of `threads`. */
thread_pool *pool_create(uint32_t threads);

/* NULL is ignored. */
void pool_destroy(thread_pool *pool);

/* A parallel_for whose context is the pool. */
void pool_run(void *context, pdstar_task task, void *task_context, uint32_t count);

#endif
