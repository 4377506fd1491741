#include "pool.h"

#include <sched.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stddef.h>
#include <time.h>

#include <cmocka.h>

enum {
    THREADS = 3,
    MOST_TASKS = 40
};

static void count_run(void *runs, uint32_t index)
{
    ((int *)runs)[index]++;
}

static void every_task_runs_once(void **state)
{
    (void)state;
    thread_pool *pool = pool_create(THREADS);
    for (uint32_t job = 0; job < 2000; job++) {
        int runs[MOST_TASKS] = {0};
        pool_run(pool, count_run, runs, job % MOST_TASKS);
        for (uint32_t i = 0; i < MOST_TASKS; i++)
            assert_int_equal(runs[i], i < job % MOST_TASKS);
    }
    pool_destroy(pool);
}

/* Ends only once every thread, the caller's included, has taken a task. */
static void meet(void *arrivals, uint32_t index)
{
    (void)index;
    atomic_fetch_add((atomic_int *)arrivals, 1);
    while (atomic_load((atomic_int *)arrivals) < THREADS)
        sched_yield();
}

static void sleeping_workers_wake_up(void **state)
{
    (void)state;
    thread_pool *pool = pool_create(THREADS);
    for (int job = 0; job < 5; job++) {
        atomic_int arrivals = 0;
        pool_run(pool, meet, &arrivals, THREADS);
        assert_int_equal(atomic_load(&arrivals), THREADS);
        nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
    }
    pool_destroy(pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_task_runs_once),
        cmocka_unit_test(sleeping_workers_wake_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
