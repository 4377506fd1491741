/* Restoring any bytes, with a checksum that is right. What is accepted must then be fit to run and to save.
 */
#include <string.h>

#include "ledger.h"
#include "snapshots.h"
#include "target.h"

enum {
    SHORTEST = 24,
    MOST_BYTES = 4 << 20,
    MOST_ROBOTS = 64,
    TICKS = 12
};

/* A few bytes can describe a huge floor. */
static void *allocate_little(void *context, uint64_t bytes)
{
    ledger *book = context;
    return book->bytes + bytes > MOST_BYTES ? NULL : book->allocator.allocate(book->allocator.context, bytes);
}

static void ask_about(pdstar_planner *planner, pdstar_robot robot)
{
    uint32_t count;
    pdstar_planner_explain(planner, robot, NULL, 0, 0, &count, NULL);
    pdstar_planner_get_forecast(planner, robot, NULL, 0, 0, &count, NULL);
    pdstar_planner_get_precedences(planner, robot, NULL, 0, 0, &count, NULL);
}

static void run(pdstar_planner *planner)
{
    pdstar_robot_info robots[MOST_ROBOTS];
    uint32_t count;
    REQUIRE(pdstar_planner_get_robots(planner, robots, MOST_ROBOTS, sizeof *robots, &count, NULL) ==
            PDSTAR_OK);
    for (uint32_t tick = 0; tick < TICKS; tick++) {
        for (uint32_t i = 0; i < count && i < MOST_ROBOTS; i++) {
            pdstar_report report = {.robot = robots[i].robot, .kind = (tick + i) % 5 == 0};
            pdstar_goal goal = {.robot = robots[i].robot,
                                .node = robots[(i + tick) % count % MOST_ROBOTS].node};
            if (tick % 6 == 0)
                ask_about(planner, robots[i].robot);
            if (tick + i == 8)
                pdstar_planner_append_goals(planner, &goal, 1, sizeof goal, NULL);
            pdstar_planner_report(planner, &report, 1, sizeof report, NULL);
        }
        pdstar_status status = pdstar_planner_step(planner, NULL);
        REQUIRE(status == PDSTAR_OK || status == PDSTAR_OUT_OF_MEMORY);
    }
    pdstar_planner_save(planner, NULL, 0, &(uint64_t){0}, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    snapshot saved = {zeroed(size, 1), size};
    if (size)
        memcpy(saved.bytes, data, size);
    if (size >= SHORTEST)
        reseal(saved);
    ledger book;
    pdstar_allocator allocator = *open_ledger(&book);
    allocator.allocate = allocate_little;
    pdstar_options options = {.size = sizeof options, .allocator = &allocator};
    pdstar_planner *planner;
    pdstar_error error;
    if (pdstar_planner_restore(saved.bytes, size, &options, NULL, &planner, &error) == PDSTAR_OK) {
        /* A budget is the host's to choose, however long it takes. */
        REQUIRE(pdstar_planner_get_options(planner, &options, NULL) == PDSTAR_OK);
        if ((options.effort_budget | options.jam_budget) >> 18 == 0)
            run(planner);
        pdstar_planner_destroy(planner);
    } else {
        REQUIRE(error.message[0]);
    }
    REQUIRE(book.bytes == 0);
    free(saved.bytes);
    return 0;
}
