#include "pool.h"

#include "common.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* Waking a thread takes longer than many jobs do, so a worker stays awake for this long after one. */
static const double awake_seconds = 0.002;

struct thread_pool {
    /* The job. Only a thread that has claimed a task reads it, and it cannot end before that task has. */
    pdstar_task task;
    void *task_context;
    uint32_t count;
    atomic_uint unclaimed, unfinished;

    atomic_uint sleepers;
    atomic_bool stopping;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    uint32_t worker_count;
    pthread_t workers[];
};

static void run_tasks(thread_pool *pool)
{
    unsigned left = atomic_load(&pool->unclaimed);
    while (left) {
        if (!atomic_compare_exchange_weak(&pool->unclaimed, &left, left - 1))
            continue;
        pool->task(pool->task_context, pool->count - left);
        atomic_fetch_sub(&pool->unfinished, 1);
        left = atomic_load(&pool->unclaimed);
    }
}

static bool is_called(thread_pool *pool)
{
    return atomic_load(&pool->unclaimed) || atomic_load(&pool->stopping);
}

static void wait_for_call(thread_pool *pool)
{
    for (double until = seconds_now() + awake_seconds; seconds_now() < until; sched_yield())
        if (is_called(pool))
            return;
    pthread_mutex_lock(&pool->lock);
    atomic_fetch_add(&pool->sleepers, 1);
    while (!is_called(pool))
        pthread_cond_wait(&pool->wake, &pool->lock);
    atomic_fetch_sub(&pool->sleepers, 1);
    pthread_mutex_unlock(&pool->lock);
}

/* A worker counts itself before its last look for work, so either it sees the call or this sees it. */
static void wake_sleepers(thread_pool *pool)
{
    if (!atomic_load(&pool->sleepers))
        return;
    pthread_mutex_lock(&pool->lock);
    pthread_cond_broadcast(&pool->wake);
    pthread_mutex_unlock(&pool->lock);
}

static void *work(void *context)
{
    thread_pool *pool = context;
    while (!atomic_load(&pool->stopping)) {
        run_tasks(pool);
        wait_for_call(pool);
    }
    return NULL;
}

thread_pool *pool_create(uint32_t threads)
{
    thread_pool *pool = allocate(1, sizeof *pool + threads * sizeof *pool->workers);
    int failure = pthread_mutex_init(&pool->lock, NULL);
    if (!failure)
        failure = pthread_cond_init(&pool->wake, NULL);
    while (!failure && pool->worker_count + 1 < threads)
        failure = pthread_create(&pool->workers[pool->worker_count++], NULL, work, pool);
    if (failure)
        FAIL(EXIT_BROKEN, "cannot start %u threads: %s", threads, strerror(failure));
    return pool;
}

void pool_destroy(thread_pool *pool)
{
    if (!pool)
        return;
    atomic_store(&pool->stopping, true);
    wake_sleepers(pool);
    for (uint32_t i = 0; i < pool->worker_count; i++)
        pthread_join(pool->workers[i], NULL);
    pthread_cond_destroy(&pool->wake);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

void pool_run(void *context, pdstar_task task, void *task_context, uint32_t count)
{
    thread_pool *pool = context;
    if (count == 1) {
        task(task_context, 0);
        return;
    }
    pool->task = task;
    pool->task_context = task_context;
    pool->count = count;
    atomic_store(&pool->unfinished, count);
    atomic_store(&pool->unclaimed, count);
    wake_sleepers(pool);
    run_tasks(pool);
    while (atomic_load(&pool->unfinished))
        sched_yield();
}
